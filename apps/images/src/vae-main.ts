import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { vae } from "./vae.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(vae, { name: "reverie-vae", version });

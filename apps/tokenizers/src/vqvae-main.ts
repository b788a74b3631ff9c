import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { vqvae } from "./vqvae.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(vqvae, { name: "reverie-vqvae", version });

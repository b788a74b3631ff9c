import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { vqgan } from "./vqgan.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(vqgan, { name: "reverie-vqgan", version });

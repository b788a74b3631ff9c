import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { quantizer } from "./quantizer.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(quantizer, { name: "reverie-quantizer", version });

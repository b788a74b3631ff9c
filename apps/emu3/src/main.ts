import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { emu3 } from "./index.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(emu3, { name: "reverie-emu3", version });

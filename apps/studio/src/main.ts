import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { studio } from "./commands.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(studio, { name: "reverie-studio", version });

import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { reverie } from "./commands.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(reverie, { name: "reverie", version });

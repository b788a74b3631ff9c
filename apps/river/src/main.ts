import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { river } from "./index.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(river, { name: "reverie-river", version });

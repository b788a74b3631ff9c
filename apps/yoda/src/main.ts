import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { yoda } from "./index.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(yoda, { name: "reverie-yoda", version });

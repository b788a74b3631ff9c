import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { jukebox } from "./jukebox.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(jukebox, { name: "reverie-jukebox", version });

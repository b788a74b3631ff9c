import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { music } from "./music.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(music, { name: "reverie-music", version });

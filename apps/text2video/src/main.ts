import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { text2video } from "./index.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(text2video, { name: "reverie-text2video", version });

import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { speech } from "./speech.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(speech, { name: "reverie-speech", version });

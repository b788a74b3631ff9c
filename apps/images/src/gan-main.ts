import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { gan } from "./gan.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(gan, { name: "reverie-gan", version });

import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { pixelcnn } from "./pixelcnn.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(pixelcnn, { name: "reverie-pixelcnn", version });

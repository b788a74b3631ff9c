import { readFileSync } from "node:fs";
import { main } from "@reverie/command";
import { zwm } from "./index.js";

const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));

await main(zwm, { name: "reverie-zwm", version });

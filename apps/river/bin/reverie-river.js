#!/usr/bin/env node
import { main } from "@reverie/command";
import { river } from "../dist/index.js";

await main(river, { name: "reverie-river" });

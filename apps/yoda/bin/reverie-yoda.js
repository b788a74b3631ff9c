#!/usr/bin/env node
import { main } from "@reverie/command";
import { yoda } from "../dist/index.js";

await main(yoda, { name: "reverie-yoda" });

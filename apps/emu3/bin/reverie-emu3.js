#!/usr/bin/env node
import { main } from "@reverie/command";
import { emu3 } from "../dist/index.js";

await main(emu3, { name: "reverie-emu3" });

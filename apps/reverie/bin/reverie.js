#!/usr/bin/env node
import { main } from "@reverie/command";
import { reverie } from "../dist/commands.js";

await main(reverie, { name: "reverie" });

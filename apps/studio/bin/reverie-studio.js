#!/usr/bin/env node
import { main } from "@reverie/command";
import { studio } from "../dist/commands.js";

await main(studio, { name: "reverie-studio" });

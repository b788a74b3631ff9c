#!/usr/bin/env node
import { main } from "@reverie/command";
import { videogpt } from "../dist/index.js";

await main(videogpt, { name: "reverie-videogpt" });

#!/usr/bin/env node
import { main } from "@reverie/command";
import { jukebox } from "../dist/jukebox.js";

await main(jukebox, { name: "reverie-jukebox" });

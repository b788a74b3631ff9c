#!/usr/bin/env node
import { main } from "@reverie/command";
import { music } from "../dist/music.js";

await main(music, { name: "reverie-music" });

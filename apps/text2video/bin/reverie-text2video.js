#!/usr/bin/env node
import { main } from "@reverie/command";
import { text2video } from "../dist/index.js";

await main(text2video, { name: "reverie-text2video" });

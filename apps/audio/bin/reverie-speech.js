#!/usr/bin/env node
import { main } from "@reverie/command";
import { speech } from "../dist/speech.js";

await main(speech, { name: "reverie-speech" });

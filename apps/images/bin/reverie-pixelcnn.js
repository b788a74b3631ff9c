#!/usr/bin/env node
import { main } from "@reverie/command";
import { pixelcnn } from "../dist/pixelcnn.js";

await main(pixelcnn, { name: "reverie-pixelcnn" });

#!/usr/bin/env node
import { main } from "@reverie/command";
import { vqgan } from "../dist/vqgan.js";

await main(vqgan, { name: "reverie-vqgan" });

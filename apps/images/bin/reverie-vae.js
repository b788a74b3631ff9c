#!/usr/bin/env node
import { main } from "@reverie/command";
import { vae } from "../dist/vae.js";

await main(vae, { name: "reverie-vae" });

#!/usr/bin/env node
import { main } from "@reverie/command";
import { vqvae } from "../dist/vqvae.js";

await main(vqvae, { name: "reverie-vqvae" });

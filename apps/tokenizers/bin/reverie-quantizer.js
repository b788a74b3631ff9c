#!/usr/bin/env node
import { main } from "@reverie/command";
import { quantizer } from "../dist/quantizer.js";

await main(quantizer, { name: "reverie-quantizer" });

#!/usr/bin/env node
import { main } from "@reverie/command";
import { gan } from "../dist/gan.js";

await main(gan, { name: "reverie-gan" });

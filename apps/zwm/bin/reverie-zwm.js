#!/usr/bin/env node
import { main } from "@reverie/command";
import { zwm } from "../dist/index.js";

await main(zwm, { name: "reverie-zwm" });

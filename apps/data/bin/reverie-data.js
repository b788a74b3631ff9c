#!/usr/bin/env node
import { main } from "@reverie/command";
import { data } from "../dist/index.js";

await main(data, { name: "reverie-data" });

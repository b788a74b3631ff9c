#!/usr/bin/env node
import { main } from "@reverie/command";
import { caddy } from "../dist/index.js";

await main(caddy, { name: "reverie-caddy" });

#!/usr/bin/env node
import "../dist/vae-main.js";

#!/usr/bin/env node
import "../dist/vqvae-main.js";

#!/usr/bin/env node
import "../dist/vqgan-main.js";

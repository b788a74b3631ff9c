#!/usr/bin/env node
import "../dist/quantizer-main.js";

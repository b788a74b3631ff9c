#!/usr/bin/env node
import "../dist/gan-main.js";

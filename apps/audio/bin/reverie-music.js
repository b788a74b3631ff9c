#!/usr/bin/env node
import "../dist/music-main.js";

#!/usr/bin/env node
import "../dist/jukebox-main.js";

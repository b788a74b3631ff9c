#!/usr/bin/env node
import "../dist/speech-main.js";

#!/usr/bin/env node
import "../dist/pixelcnn-main.js";

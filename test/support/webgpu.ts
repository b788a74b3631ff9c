import { existsSync } from "node:fs";
import { missing } from "./shared.js";

/** The Vulkan driver in software that Debian's Chromium ships. */
const SOFTWARE_DRIVER = "/usr/lib/chromium/vk_swiftshader_icd.json";

if (existsSync(SOFTWARE_DRIVER)) process.env.VK_ICD_FILENAMES ??= SOFTWARE_DRIVER;

/** For `describe.skipIf`. Importing this file points WebGPU at that driver, unless the environment names another. */
export const noWebGpu = missing(process.env.VK_ICD_FILENAMES ?? SOFTWARE_DRIVER);

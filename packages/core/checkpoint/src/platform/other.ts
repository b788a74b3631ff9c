import { DEFAULT_ENDPOINT, fileUrl, parseHubName } from "../hub/name.js";
import { fetchFile } from "./fetch.js";
import type { Platform } from "./platform.js";

export const platform: Platform = {
  async resolve(location) {
    const name = parseHubName(location);
    return name ? fileUrl(DEFAULT_ENDPOINT, name) : location;
  },
  open: fetchFile,
  list: async () => undefined,
  write: async () => {
    throw new Error("Writing files needs Node; in a browser, use encodeSafetensors and offer the bytes as a download");
  },
  // Browsers do not tell, and refuse an allocation themselves.
  memoryLimit: () => Number.POSITIVE_INFINITY,
};

import { defineConfig } from "vitest/config";
import { NODE_FLAGS } from "./test/support/node-flags.js";

export default defineConfig({
  test: {
    include: ["{packages/*,apps}/*/test/**/*.test.ts", "{test,examples/test,bench/test}/**/*.test.ts"],
    // Built packages are loaded by Node itself, as users load them, and once per file.
    server: { deps: { external: [/\/dist\//] } },
    // Test files already run side by side, and competing runtime threads only slow each other.
    env: { REVERIE_THREADS: "1" },
    maxWorkers: "100%",
    execArgv: NODE_FLAGS,
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});

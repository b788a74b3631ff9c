import { command, renderResult } from "@reverie/command";
import { z } from "zod";

export const doctor = command({
  summary: "Check that this machine can read video and run models",
  options: z.strictObject({}),
  async run() {
    const report = await (await import("@reverie/models")).checkMachine();
    if (!report.ok) process.exitCode = 1;
    return report;
  },
  render: ({ ok, checks }) => `${renderResult(checks)}\n\n${ok ? "Ready." : "Not ready: see the checks that failed."}`,
});

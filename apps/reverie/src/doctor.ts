import { command, renderResult } from "@reverie/command";
import { z } from "zod";

export const doctor = command({
  summary: "Check that this machine can read video and run models",
  options: z.strictObject({
    verify: z.boolean().default(false).describe("Run every op and its gradient on each usable device, against the CPU"),
  }),
  async run({ verify }, context) {
    const { checkDevices, checkMachine } = await import("@reverie/models");
    const machine = await checkMachine();
    const devices = await checkDevices({ ...context, verify });
    const ok = machine.ok && devices.every(({ failures }) => failures.length === 0);
    if (!ok) process.exitCode = 1;
    return { ...machine, ok, devices };
  },
  render: ({ ok, checks, devices }) =>
    [
      renderResult(checks),
      renderResult(devices.map(({ device, usable, detail }) => ({ device, usable, detail }))),
      devices.flatMap(({ device, failures }) => failures.map((failure) => `${device}: ${failure}`)).join("\n"),
      ok ? "Ready." : "Not ready: see the checks that failed.",
    ]
      .filter(Boolean)
      .join("\n\n"),
});

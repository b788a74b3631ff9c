import { fork } from "node:child_process";
import { once } from "node:events";
import type { TaskOptions } from "@reverie/base";
import { z } from "zod";

const DeviceCheck = z.object({
  device: z.string(),
  usable: z.boolean(),
  /** What was found, or why it cannot be used and the remedy. */
  detail: z.string(),
  /** The cases of the op suite that differ from the CPU. */
  failures: z.array(z.string()),
});
export type DeviceCheck = z.output<typeof DeviceCheck>;

const FAMILIES = ["cpu", "cuda", "webgpu", "tfjs"];

/** In a process of its own, since a GPU's driver may print what it likes, or crash. */
async function checkFamily(family: string, verify: boolean, signal?: AbortSignal): Promise<DeviceCheck[]> {
  const args = verify ? [family, "verify"] : [family];
  const child = fork(new URL("./device-probe.js", import.meta.url), args, {
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    execArgv: [],
    signal,
  });
  const checks: DeviceCheck[] = [];
  child.on("message", (message) => checks.push(DeviceCheck.parse(message)));
  const [status, killer] = await once(child, "close");
  if (status === 0) return checks;
  const detail = `it crashed (${killer ?? `status ${status}`}); update its driver or library`;
  return [...checks, { device: family, usable: false, detail, failures: verify ? [detail] : [] }];
}

/** Each device, and why it is or is not usable. With `verify`, the op suite runs on each usable one. */
export async function checkDevices(options: TaskOptions & { readonly verify?: boolean } = {}): Promise<DeviceCheck[]> {
  const { verify = false, signal, onProgress } = options;
  const checks: DeviceCheck[] = [];
  for (const [done, family] of FAMILIES.entries()) {
    if (verify) onProgress?.({ task: "verifying devices", done, total: FAMILIES.length });
    checks.push(...(await checkFamily(family, verify, signal)));
  }
  return checks;
}

// The process that devices.ts starts for one family of devices. It sends a DeviceCheck for each.
import { messageOf } from "@reverie/base";
import type { Executor } from "@reverie/tensor";
import { openDevice, verifyExecutor } from "@reverie/tensor/node";
import { openInstalledTfjs } from "@reverie/tfjs/node";
import type { DeviceCheck } from "./devices.js";

const [family, verify] = process.argv.slice(2);
const notes: string[] = [];

function send(check: DeviceCheck): Promise<unknown> {
  return new Promise((resolve) => process.send?.({ ...check, detail: [check.detail, ...notes].join("; ") }, resolve));
}

/** An operator that would run on the CPU instead counts as a failure. */
const open = (name: string, half = false): Promise<Executor> =>
  family === "tfjs"
    ? openInstalledTfjs({ onNote: (note) => notes.push(note) })
    : openDevice(name, { strict: true, half });

async function report(executor: Executor): Promise<void> {
  const device = `${executor.device}${executor.half ? " --half" : ""}`;
  const verdicts = verify ? await verifyExecutor(executor) : [];
  const passed = verdicts.filter(({ ok }) => ok);
  const worst = Math.max(0, ...passed.map(({ error }) => error)).toExponential(1);
  const flags = family === "tfjs" ? "--backend tfjs" : `--device ${device}`;
  const detail = verify ? `${passed.length} of ${verdicts.length} cases agree, to ${worst}` : `choose it with ${flags}`;
  const failures = verdicts.filter(({ ok }) => !ok).map(({ name, fault }) => `${name}: ${fault}`);
  await send({ device, usable: true, detail, failures });
}

for (let index = 0; index === 0 || family === "cuda"; index++) {
  const name = family === "cuda" ? `cuda:${index}` : family;
  const executor = await open(name).catch(async (error: unknown) => {
    // A later GPU's refusal only marks the end of the list.
    const detail = messageOf(error).replace(/^(device|backend) \S+: /, "");
    if (index === 0) await send({ device: family, usable: false, detail, failures: [] });
  });
  if (!executor) break;
  await report(executor);
  const half = family === "cuda" || family === "webgpu" ? await open(name, true).catch(() => undefined) : undefined;
  if (half) await report(half);
}
process.disconnect?.();

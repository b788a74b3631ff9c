import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { InputError, messageOf, type TaskOptions } from "@reverie/base";
import { command, main } from "@reverie/command";
import { runtimeSettings } from "@reverie/tensor";
import { measureMatrixPeak, WORKLOADS, type Workload } from "@reverie/workloads";
import { z } from "zod";
import { withPython } from "./python.js";
import { inRepository, median, rounded, run, Timing, timeOurs } from "./timing.js";

const PEER_MODES = ["eager", "channels-last", "compile"];

type Timer = () => Promise<Timing & { gflops?: number }>;
interface Result extends Timing {
  readonly name: string;
  readonly gflops: number;
}
type Row = Record<string, string | number>;

/** Each contender runs once a round, so that a machine's slow minutes fall on all alike. */
async function interleave(timers: ReadonlyMap<string, Timer>, rounds: number, task: TaskOptions): Promise<Result[]> {
  const runs = new Map<string, Awaited<ReturnType<Timer>>[]>([...timers.keys()].map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, timer] of timers) {
      task.signal?.throwIfAborted();
      try {
        runs.get(name)?.push(await timer());
      } catch (error) {
        if (!PEER_MODES.includes(name)) throw error;
        console.error(`PyTorch's ${name} mode failed and is left out: ${messageOf(error).trim().split("\n").at(-1)}`);
        runs.delete(name);
      }
    }
  }
  return [...runs].map(([name, timings]) => ({
    name,
    medianMs: median(timings.map(({ medianMs }) => medianMs)),
    peakMb: Math.max(...timings.map(({ peakMb }) => peakMb)),
    gflops: median(timings.map(({ gflops = 0 }) => gflops)),
  }));
}

function rowsOf(workload: Workload, results: readonly Result[], peak: number): Row[] {
  const peers = results.filter(({ name }) => PEER_MODES.includes(name));
  return results
    .filter((result) => !peers.includes(result))
    .map(({ name, medianMs, peakMb, gflops }) => ({
      workload: name === "float32" ? workload : `${workload} ${name}`,
      ms: medianMs,
      mb: peakMb,
      percentOfPeak: Math.round((100 * gflops) / peak),
      ...Object.fromEntries(peers.map((peer) => [`${peer.name}Ms`.replace("-l", "L"), peer.medianMs])),
      ...(peers.length > 0 && {
        leastPeerMb: Math.min(...peers.map((peer) => peer.peakMb)),
        speedUp: rounded(Math.min(...peers.map((peer) => peer.medianMs)) / medianMs),
      }),
    }));
}

const compare = command({
  summary: "Time the six workloads beside PyTorch in all its modes",
  options: z.strictObject({
    workload: z.array(z.enum(WORKLOADS)).optional().describe("Time only these"),
    rounds: z.int().positive().default(3).describe("Turns that each contender gets"),
    peer: z.string().optional().describe("The PyTorch script (default: ../shared/bench/torch_peer.py)"),
    python: z.string().optional().describe("A Python that has PyTorch (default: a throw-away environment)"),
  }),
  async run(
    { workload: workloads = WORKLOADS, rounds, python, peer = inRepository("../shared/bench/torch_peer.py") },
    task,
  ) {
    const { threads } = runtimeSettings();
    const flags = ["--threads", String(threads)];
    const measure = async (interpreter?: string): Promise<object> => {
      const matrixPeakGflops = await measureMatrixPeak();
      const rows: Row[] = [];
      for (const [done, workload] of workloads.entries()) {
        task.onProgress({ task: "timing", done, total: workloads.length });
        const timers = new Map<string, Timer>();
        for (const precision of workload === "gpt-decode" ? ["float32", "int8"] : ["float32"]) {
          timers.set(precision, () => timeOurs(workload, ...flags, "--precision", precision));
        }
        if (interpreter) {
          for (const mode of PEER_MODES) {
            const args = [peer, workload, ...flags, "--mode", mode];
            timers.set(mode, async () => Timing.parse(JSON.parse((await run(interpreter, args)).stdout)));
          }
        }
        const results = await interleave(timers, rounds, task);
        if (interpreter && !results.some(({ name }) => PEER_MODES.includes(name))) {
          throw new InputError(`${interpreter}: PyTorch failed in every mode; name a Python that has it with --python`);
        }
        rows.push(...rowsOf(workload, results, matrixPeakGflops));
      }
      return { processor: cpus()[0].model, threads, matrixPeakGflops, workloads: rows };
    };
    if (existsSync(peer)) return withPython(python, ["torch", "numpy"], measure);
    console.error(`${peer} is absent, so Reverie is timed alone; name the PyTorch script with --peer`);
    return measure();
  },
});

await main(compare, { name: "npm run bench --", version: "0.1.0" });

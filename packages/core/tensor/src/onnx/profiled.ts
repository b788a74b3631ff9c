import type { Tensor } from "../graph/tensor.js";
import type { Program } from "../runtime/executor.js";
import type { ProfileLog, Share } from "../runtime/profile.js";

/** The runtime's log grows with every node of every run, so only the first runs are logged and stand for the rest. */
const LOGGED_NODES = 50_000;

interface Event {
  readonly cat: string;
  readonly name: string;
  readonly dur: number;
  readonly args: { readonly op_name?: string };
}

function layerName({ layer }: Tensor): string {
  return typeof layer === "string" ? layer : (layer?.name?.replace(/\.[^.]*$/, "") ?? "other");
}

/** The same program, reporting its time to `log`. `endLog` stops the runtime's own log and gives its text. */
export function profiled(program: Program, log: ProfileLog, sources: readonly Tensor[], endLog: () => string): Program {
  let shares: Share[] | undefined;
  let [runs, ms, readingMs] = [0, 0, 0];
  const finish = (): Share[] => {
    if (shares) return shares;
    const start = performance.now();
    const events: Event[] = JSON.parse(endLog());
    // The first run also allocates, so it counts only if it is the only one.
    const warm = events.slice(runs > 1 ? events.findIndex(({ name }) => name === "model_run") : 0);
    const kernels = warm.filter(({ cat, name }) => cat === "Node" && name.endsWith("_kernel_time"));
    const total = kernels.reduce((sum, { dur }) => sum + dur, 0) || 1;
    shares = kernels.map(({ name, dur, args }) => {
      const source = sources.at(Number(/_n(\d+)/.exec(name)?.[1] ?? sources.length));
      return { op: args.op_name ?? "other", layer: source ? layerName(source) : "other", share: dur / total };
    });
    readingMs = performance.now() - start;
    return shares;
  };
  log.push({ ms: () => ms, readingMs: () => readingMs, finish });
  return {
    async run(inputs) {
      const start = performance.now();
      const results = await program.run(inputs);
      ms += performance.now() - start;
      if (++runs > 2 && runs * sources.length > LOGGED_NODES) finish();
      return results;
    },
    dispose() {
      finish();
      return program.dispose();
    },
  };
}

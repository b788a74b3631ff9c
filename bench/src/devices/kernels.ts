import { readFileSync } from "node:fs";
import type { Executor } from "@reverie/tensor";
import {
  isResident,
  type OperatorUse,
  operatorsOf,
  type Resident,
  type Store,
  type Value,
} from "@reverie/tensor/executor";
import { openDevice } from "@reverie/tensor/node";
import { z } from "zod";
import { inRepository } from "../timing.js";

const Table = z.object({
  version: z.string(),
  opsets: z.record(z.string(), z.int()),
  kernels: z.record(z.string(), z.string()),
});

/** Written by cuda_kernels.py. */
export const CUDA_TABLE = Table.parse(
  JSON.parse(readFileSync(inRepository("bench/src/devices/cuda-kernels.json"), "utf8")),
);

const typeOf = ({ operator, type, resultType }: OperatorUse): string =>
  operator === "Cast" ? `${type}>${resultType}` : type;

function hasKernel(use: OperatorUse): boolean {
  const domain = use.operator.replace(/\.?\w+$/, "");
  const types = CUDA_TABLE.kernels[use.operator]?.split(" ") ?? [];
  return CUDA_TABLE.opsets[domain] === use.opset && types.includes(typeOf(use));
}

export interface Audit {
  /** Runs the graphs on the CPU. */
  readonly executor: Executor;
  /** Each operator and type met so far, in float32 and in half precision, and whether CUDA has its kernel. */
  readonly uses: ReadonlyMap<string, boolean>;
  readonly counts: { graphs: number; nodes: number };
}

/** Looks up every graph that is lowered for `target`. The `others` must accept each of them too. */
export async function auditKernels(
  others: readonly Executor[] = [],
  target: Executor["target"] = "cuda",
): Promise<Audit> {
  const cpu = await openDevice("cpu");
  const [uses, counts] = [new Map<string, boolean>(), { graphs: 0, nodes: 0 }];
  // With a store, the graphs are those that keep their variables on the device.
  const store: Store = {
    write: async (data): Promise<Resident> => ({
      store,
      read: async () => data.slice(),
      release: async () => undefined,
    }),
  };
  const read = async (value: Value): Promise<Value> => (isResident(value) ? value.read() : value);
  const prepare: Executor["prepare"] = async (inputs, outputs, kept) => {
    const [single, half] = [false, true].map((flag) => operatorsOf(inputs, outputs, { half: flag }));
    for (const use of [...single, ...half]) uses.set(`${use.operator} ${typeOf(use)}`, hasKernel(use));
    counts.graphs++;
    counts.nodes += single.length;
    for (const other of others) await (await other.prepare(inputs, outputs, kept)).dispose();
    const program = await cpu.prepare(inputs, outputs);
    return { run: async (values) => program.run(await Promise.all(values.map(read))), dispose: program.dispose };
  };
  return { executor: { ...cpu, target, store, prepare }, uses, counts };
}

export const withoutKernel = ({ uses }: Audit): string[] => [...uses].filter(([, has]) => !has).map(([use]) => use);

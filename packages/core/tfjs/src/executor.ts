import type { Executor, Program, Tensor } from "@reverie/tensor";
import {
  isResident,
  nodeOf,
  type Op,
  type OpKind,
  type Resident,
  type Store,
  schedule,
  type Value,
} from "@reverie/tensor/executor";
import type * as tf from "@tensorflow/tfjs";
import { download, type Tfjs, upload } from "./convert.js";
import { basicKernels, convolutionKernels, type Kernel, type Kernels } from "./kernels.js";

/** Variables stay `tf.Tensor`s between calls, and so in the memory of the library's backend. */
class TfjsStore implements Store {
  readonly #library: Tfjs;
  readonly #tensors = new WeakMap<Resident, tf.Tensor>();

  constructor(library: Tfjs) {
    this.#library = library;
  }

  write: Store["write"] = async (data, shape) => this.keep(upload(this.#library, data, shape));

  keep(x: tf.Tensor): Resident {
    const resident: Resident = { store: this, read: () => download(x), release: async () => x.dispose() };
    this.#tensors.set(resident, x);
    return resident;
  }

  /** A reference of its own, for the caller to dispose of. */
  open(value: Value, { shape }: Tensor): tf.Tensor {
    if (!isResident(value)) return upload(this.#library, value, shape);
    const x = this.#tensors.get(value);
    if (!x) throw new Error("these values are on another device");
    return x.clone();
  }
}

function compute<K extends OpKind>(kernels: Kernels, op: Op<K>, inputs: tf.Tensor[], y: Tensor): tf.Tensor {
  const kernel: Kernel<K> | undefined = kernels[op.kind];
  if (!kernel) throw new Error(`${op.kind} must be lowered before TensorFlow.js runs it`);
  return kernel(inputs, op, y);
}

function interpreter(
  library: Tfjs,
  store: TfjsStore,
  inputs: readonly Tensor[],
  outputs: readonly Tensor[],
  kept: number,
): Program {
  const kernels = { ...basicKernels(library), ...convolutionKernels(library) };
  const order = schedule(outputs).map((y) => ({ y, ...nodeOf(y) }));
  const constants = new Map<Tensor, tf.Tensor>();
  for (const { y, op } of order) if (op.kind === "constant") constants.set(y, upload(library, op.data, y.shape));
  const steps = order.filter((step) => step.inputs.length > 0);
  const lastUser = new Map(steps.flatMap((step) => step.inputs.map((x) => [x, step.y] as const)));
  for (const y of outputs) lastUser.delete(y);

  function evaluate(values: readonly Value[]): tf.Tensor[] {
    const live = new Map(inputs.map((x, i) => [x, store.open(values[i], x)]));
    const read = (x: Tensor): tf.Tensor => {
      const value = live.get(x) ?? constants.get(x);
      if (!value) throw new Error("a tensor from inside one compiled function was used outside it");
      return value;
    };
    for (const { y, op, inputs: operands } of steps) {
      const run = (): tf.Tensor =>
        y.size === 0
          ? library.zeros([...y.shape], y.dtype)
          : compute(kernels, op, operands.map(read), y).reshape([...y.shape]);
      live.set(y, library.tidy(run));
      for (const x of operands) if (lastUser.get(x) === y) live.get(x)?.dispose();
    }
    return outputs.map((y) => read(y).clone());
  }

  return {
    async run(values) {
      // A run blocks, so signals and other work get their turn first.
      await new Promise((resolve) => setTimeout(resolve));
      const results = library.tidy(() => evaluate(values));
      const read = results.splice(0, results.length - kept);
      const data = await Promise.all(read.map(download)).finally(() => library.dispose(read));
      return [...data, ...results.map((x) => store.keep(x))];
    },
    dispose: async () => library.dispose([...constants.values()]),
  };
}

/** Runs graphs on the library's current backend. Pass it to `compile`, or to `configureRuntime` for every model. */
export function tfjsExecutor(library: Tfjs): Executor {
  const store = new TfjsStore(library);
  return {
    device: `tfjs:${library.getBackend()}`,
    target: "planar",
    memory: Number.POSITIVE_INFINITY,
    store,
    prepare: async (inputs, outputs, kept = 0) => interpreter(library, store, inputs, outputs, kept),
  };
}

import { InputError } from "@reverie/base";
import { type DType, dtypeOf, type Shape, type TensorData } from "../graph/shape.js";
import type { Tensor } from "../graph/tensor.js";
import {
  type Executor,
  isResident,
  onHost,
  type Program,
  type Resident,
  type Store,
  type Value,
} from "../runtime/executor.js";
import { activeProfile } from "../runtime/profile.js";
import { copyingModel, type SessionModel, sessionModel } from "./model.js";

export interface Port {
  readonly dtype: DType;
  readonly shape: Shape;
}

/** The runtime's own handle on values in a device's memory, or values on the host. */
export type Passed<Handle> = { readonly handle: Handle } | { readonly data: TensorData };

export interface Session<Handle> {
  run(inputs: readonly (Port & Passed<Handle>)[], outputs: readonly Port[]): Promise<Passed<Handle>[]>;
  release(): Promise<void>;
}

/** One of ONNX Runtime's interfaces, set to one device. */
export interface Driver<Handle> {
  /** The last `kept` outputs stay on the device. */
  open(model: SessionModel, kept: number): Promise<Session<Handle>>;
  free(handle: Handle): void;
}

/** A session that lasts as long as any of its results: the runtime crashes on freeing one whose session is gone. */
interface Shared<Handle> {
  readonly session: Session<Handle>;
  users: number;
}

async function leave(shared: Shared<unknown>): Promise<void> {
  if (--shared.users === 0) await shared.session.release();
}

const portOf = ({ dtype, shape }: Port): Port => ({ dtype, shape });

class DeviceStore<Handle> implements Store {
  readonly #driver: Driver<Handle>;
  readonly #handles = new WeakMap<Resident, Handle>();
  /** Values cross by sessions that only copy, since Node's binding aborts when asked to download a buffer. */
  readonly #copiers = new Map<string, Shared<Handle>>();

  constructor(driver: Driver<Handle>) {
    this.#driver = driver;
  }

  async write(data: TensorData, shape: Shape): Promise<Resident> {
    const written = await this.#copy(data, { dtype: dtypeOf(data), shape }, 1);
    if (isResident(written)) return written;
    throw new Error("the runtime left on the host what it was asked to keep");
  }

  async program(
    model: SessionModel,
    inputs: readonly Port[],
    outputs: readonly Port[],
    kept: number,
  ): Promise<Program> {
    const shared = { session: await this.#driver.open(model, kept), users: 1 };
    return { run: (values) => this.#run(shared, values, inputs, outputs), dispose: () => leave(shared) };
  }

  async #copy(value: Value, port: Port, kept: number): Promise<Value> {
    const name = `${port.dtype} ${kept}`;
    const shared = this.#copiers.get(name) ?? {
      session: await this.#driver.open(copyingModel(port.dtype), kept),
      users: 1,
    };
    this.#copiers.set(name, shared);
    return (await this.#run(shared, [value], [port], [port]))[0];
  }

  async #run(
    shared: Shared<Handle>,
    values: readonly Value[],
    inputs: readonly Port[],
    outputs: readonly Port[],
  ): Promise<Value[]> {
    const feeds = values.map((value, i) => ({ ...inputs[i], ...this.#passed(value) }));
    const results = await shared.session.run(feeds, outputs);
    return results.map((result, i) =>
      "data" in result ? result.data : this.#resident(result.handle, outputs[i], shared),
    );
  }

  #passed(value: Value): Passed<Handle> {
    if (!isResident(value)) return { data: value };
    const handle = this.#handles.get(value);
    if (handle === undefined) throw new Error("these values were released, or are on another device");
    return { handle };
  }

  #resident(handle: Handle, port: Port, maker: Shared<Handle>): Resident {
    const resident: Resident = {
      store: this,
      read: async () => onHost(await this.#copy(resident, port, 0)),
      release: async () => {
        if (!this.#handles.delete(resident)) return;
        this.#driver.free(handle);
        await leave(maker);
      },
    };
    maker.users++;
    this.#handles.set(resident, handle);
    return resident;
  }
}

/** An executor on ONNX Runtime whose variables stay in the device's memory. */
export function deviceExecutor<Handle>(
  driver: Driver<Handle>,
  traits: Omit<Executor, "store" | "prepare">,
): Executor & { readonly store: Store } {
  const store = new DeviceStore(driver);
  return {
    ...traits,
    store,
    prepare(inputs: readonly Tensor[], outputs: readonly Tensor[], kept = 0) {
      if (activeProfile())
        throw new InputError(`profile: only the CPU can be profiled, not ${traits.device}; use the device "cpu"`);
      return store.program(sessionModel(inputs, outputs, traits).model, inputs.map(portOf), outputs.map(portOf), kept);
    },
  };
}

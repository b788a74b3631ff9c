import { stopGradient } from "../ops/elementwise.js";
import { inTurn } from "../runtime/queue.js";
import { download, isOnlyOnDevice, replace } from "../runtime/resident.js";
import { type Cell, readCell } from "./op.js";
import {
  allocate,
  checkShape,
  type DType,
  dtypeOf,
  formatShape,
  type Shape,
  ShapeError,
  sameShape,
  sizeOf,
  type TensorData,
} from "./shape.js";
import { Tensor } from "./tensor.js";
import { currentTrace } from "./trace.js";

export interface VariableOptions {
  /** A value for every element, or a function that gives them all when they are first needed. Default 0. */
  readonly initial?: number | ((size: number) => TensorData);
  readonly dtype?: DType;
}

/** State that lasts between calls of compiled functions: a running statistic, an optimizer's moments, a cache. */
export class Variable extends Tensor {
  readonly #cell: Cell;

  constructor(shape: Shape, { initial = 0, dtype = "float32" }: VariableOptions = {}) {
    const size = sizeOf(checkShape(shape));
    const data = (): TensorData => (typeof initial === "number" ? allocate(dtype, size).fill(initial) : initial(size));
    const cell: Cell = { data, version: 0, frozen: false };
    super({ kind: "variable", cell }, [], shape, dtype);
    this.#cell = cell;
  }

  /** A frozen variable gets no gradient and is compiled in as a constant. */
  get frozen(): boolean {
    return this.#cell.frozen;
  }
  set frozen(frozen: boolean) {
    this.#cell.frozen = frozen;
  }

  /** A copy of the current values. */
  override async data(): Promise<TensorData> {
    const cell = this.#cell;
    if (!isOnlyOnDevice(cell)) return readCell(cell).slice();
    return inTurn(() => download(cell).then(() => readCell(cell).slice()));
  }

  /** Replaces the values from outside a compiled function. The variable keeps `data` and may write to it. */
  load(data: TensorData): void {
    if (data.length !== this.size || dtypeOf(data) !== this.dtype) {
      throw new ShapeError(`load: expected ${this.size} ${this.dtype} values, got ${data.length} ${dtypeOf(data)}`);
    }
    replace(this.#cell, data);
  }

  /**
   * Inside a compiled function: later reads see `value`, and the variable keeps it after the call. With `always`, it
   * does so even if a `commitIf` condition is false.
   */
  assign(value: Tensor, { always = false }: { readonly always?: boolean } = {}): void {
    const { versions, unconditional } = currentTrace("assign");
    if (!sameShape(value.shape, this.shape) || value.dtype !== this.dtype) {
      const [expected, actual] = [this, value].map((x) => `${x.dtype} ${formatShape(x.shape)}`);
      throw new ShapeError(`assign: expected ${expected}, got ${actual}`);
    }
    versions.set(this.#cell, [...(versions.get(this.#cell) ?? [this]), stopGradient(value)]);
    if (always) unconditional.add(this.#cell);
  }
}

/** A variable that training changes by gradient. */
export class Parameter extends Variable {}

/**
 * The variables under an object's public fields, arrays and maps, by dotted path: `blocks.0.conv.weight`.
 * Private (`#`) fields are not visited, which is how a model keeps a tokenizer or a cache out of its weights.
 */
export function variablesOf(model: object): Map<string, Variable> {
  const found = new Map<string, Variable>();
  const open = new Set<object>();
  const visit = (value: unknown, path: string): void => {
    if (value instanceof Variable) {
      found.set(path, value);
      if (value.op.kind === "variable") value.op.cell.name ??= path;
    }
    if (typeof value !== "object" || !value || value instanceof Tensor || ArrayBuffer.isView(value)) return;
    if (open.has(value)) return;
    open.add(value);
    for (const [name, field] of value instanceof Map ? value : Object.entries(value)) {
      visit(field, path ? `${path}.${name}` : String(name));
    }
    open.delete(value);
  };
  visit(model, "");
  return found;
}

/** The parameters that are not frozen. A shared one appears once, under its first name. */
export function parametersOf(model: object): Map<string, Parameter> {
  const seen = new Set<Variable>();
  const trainable = (x: Variable): boolean => x instanceof Parameter && !x.frozen && !seen.has(x) && !!seen.add(x);
  return new Map([...variablesOf(model)].filter(([, variable]) => trainable(variable)));
}

export function freeze<T extends object>(model: T): T {
  for (const variable of variablesOf(model).values()) variable.frozen = true;
  return model;
}

import { InputError } from "@reverie/base";
import { MAX_PICKLE_VALUES, pastLimit } from "../limits.js";
import type { Cursor } from "./cursor.js";
import { LITERALS, readGlobal } from "./literals.js";
import { Op } from "./opcodes.js";
import { Call, Dict, Global, PersistentId, type Pickled } from "./values.js";

const HIGHEST_PROTOCOL = 5;

export interface Unpickled {
  readonly value: Pickled;
  readonly persistentIds: readonly PersistentId[];
}

/** Reads one pickle and leaves the cursor after it. Nothing that the pickle names is looked up or called. */
export async function unpickle(cursor: Cursor, signal?: AbortSignal): Promise<Unpickled> {
  const machine = new Machine(cursor);
  for (let steps = 0; steps < MAX_PICKLE_VALUES; steps++) {
    signal?.throwIfAborted();
    const op = await cursor.unsigned(1);
    if (op === Op.STOP) return { value: machine.pop(), persistentIds: machine.persistentIds };
    await machine.step(op);
  }
  throw pastLimit(cursor.source.name, `the pickle is longer than the limit of ${MAX_PICKLE_VALUES} instructions`);
}

class Machine {
  readonly persistentIds: PersistentId[] = [];
  readonly #stack: Pickled[] = [];
  readonly #marks: number[] = [];
  readonly #memo = new Map<number, Pickled>();
  readonly #cursor: Cursor;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  async step(op: number): Promise<void> {
    const pushed = await (LITERALS[op] ? LITERALS[op](this.#cursor) : this.#execute(op));
    if (pushed !== undefined) this.#stack.push(pushed);
  }

  pop(): Pickled {
    return this.#popMany(1)[0];
  }

  /** Returns the value to push, if any. */
  async #execute(op: number): Promise<Pickled | undefined> {
    const cursor = this.#cursor;
    switch (op) {
      case Op.PROTO:
        return this.#requireProtocol(await cursor.unsigned(1));
      case Op.FRAME:
        return void (await cursor.take(8));
      case Op.MARK:
        return void this.#marks.push(this.#stack.length);
      case Op.POP:
        return void (this.#marks.at(-1) === this.#stack.length ? this.#popMarked() : this.pop());
      case Op.POP_MARK:
        return void this.#popMarked();
      case Op.DUP:
        return this.#top();

      case Op.MEMOIZE:
        return this.#remember(this.#memo.size);
      case Op.PUT:
        return this.#remember(Number(await cursor.line()));
      case Op.BINPUT:
      case Op.LONG_BINPUT:
        return this.#remember(await cursor.unsigned(op === Op.BINPUT ? 1 : 4));
      case Op.GET:
        return this.#recall(Number(await cursor.line()));
      case Op.BINGET:
      case Op.LONG_BINGET:
        return this.#recall(await cursor.unsigned(op === Op.BINGET ? 1 : 4));

      case Op.LIST:
      case Op.TUPLE:
      case Op.FROZENSET:
        return this.#popMarked();
      case Op.TUPLE1:
      case Op.TUPLE2:
      case Op.TUPLE3:
        return this.#popMany(op - Op.TUPLE1 + 1);
      case Op.APPEND:
        return this.#append(this.#popMany(1));
      case Op.APPENDS:
      case Op.ADDITEMS:
        return this.#append(this.#popMarked());
      case Op.DICT: {
        const items = this.#popMarked();
        this.#stack.push(new Dict());
        return this.#setItems(items);
      }
      case Op.SETITEM:
        return this.#setItems(this.#popMany(2));
      case Op.SETITEMS:
        return this.#setItems(this.#popMarked());

      case Op.STACK_GLOBAL:
        return this.#global(this.#popMany(2));
      case Op.REDUCE:
      case Op.NEWOBJ:
      case Op.NEWOBJ_EX: {
        const [callee, args] = this.#popMany(op === Op.NEWOBJ_EX ? 3 : 2);
        return this.#call(callee, args);
      }
      case Op.INST:
        return this.#call(await readGlobal(cursor), this.#popMarked());
      case Op.OBJ: {
        const [callee = null, ...args] = this.#popMarked();
        return this.#call(callee, args);
      }
      case Op.BUILD:
        return this.#build(this.pop());
      case Op.PERSID:
        return this.#persistent(await cursor.line());
      case Op.BINPERSID:
        return this.#persistent(this.pop());

      case Op.NEXT_BUFFER:
      case Op.READONLY_BUFFER:
        throw new InputError(
          `${cursor.source.name}: its arrays are stored elsewhere; pickle it without buffer_callback`,
        );
      default:
        throw this.#damaged(`unknown pickle instruction 0x${op.toString(16)}`);
    }
  }

  #damaged(cause: string): InputError {
    return this.#cursor.source.damaged(`${cause} at byte ${this.#cursor.position - 1}`);
  }

  #requireProtocol(protocol: number): undefined {
    if (protocol <= HIGHEST_PROTOCOL) return;
    const remedy = `save it with protocol ${HIGHEST_PROTOCOL} or lower`;
    throw new InputError(`${this.#cursor.source.name}: pickle protocol ${protocol} is not supported; ${remedy}`);
  }

  #popMany(count: number): Pickled[] {
    if (this.#stack.length - count < (this.#marks.at(-1) ?? 0)) throw this.#damaged("the pickle's stack is empty");
    return this.#stack.splice(-count);
  }

  #popMarked(): Pickled[] {
    const mark = this.#marks.pop();
    if (mark === undefined) throw this.#damaged("a collection has no start");
    return this.#stack.splice(mark);
  }

  #top(): Pickled {
    const top = this.pop();
    this.#stack.push(top);
    return top;
  }

  #remember(index: number): undefined {
    this.#memo.set(index, this.#top());
  }

  #recall(index: number): Pickled {
    const value = this.#memo.get(index);
    if (value === undefined) throw this.#damaged("a reference leads nowhere");
    return value;
  }

  #append(items: readonly Pickled[]): undefined {
    const top = this.#top();
    const list = top instanceof Call ? top.items : top;
    if (!Array.isArray(list)) throw this.#damaged("items are added to something that is no list");
    for (const item of items) list.push(item);
  }

  #setItems(items: readonly Pickled[]): undefined {
    const dict = this.#top();
    if (!(dict instanceof Dict) || items.length % 2 === 1) throw this.#damaged("a dictionary is malformed");
    for (let i = 0; i < items.length; i += 2) dict.entries.push([items[i], items[i + 1]]);
  }

  #global([module, name]: readonly Pickled[]): Global {
    if (typeof module !== "string" || typeof name !== "string") throw this.#damaged("a class name is malformed");
    return new Global(`${module}.${name}`);
  }

  #call(callee: Pickled, args: Pickled): Call {
    const isNamed = callee instanceof Global || callee instanceof Call;
    if (!isNamed || !Array.isArray(args)) throw this.#damaged("an object is malformed");
    return new Call(callee.name, args);
  }

  #build(state: Pickled): undefined {
    const object = this.#top();
    if (!(object instanceof Call)) throw this.#damaged("attributes are set on something that is no object");
    object.state = state;
  }

  #persistent(id: Pickled): PersistentId {
    const reference = new PersistentId(id);
    this.persistentIds.push(reference);
    return reference;
  }
}

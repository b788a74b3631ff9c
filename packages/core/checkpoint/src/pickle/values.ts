import type { ByteSource } from "../source.js";

/** A class or function that a pickle names. It is only ever a name. */
export class Global {
  constructor(readonly name: string) {}
}

export class Dict {
  readonly entries: [Pickled, Pickled][] = [];
}

/** A call that a pickle asks for, recorded instead of made, with what it then asks to put in the result. */
export class Call extends Dict {
  readonly items: Pickled[] = [];
  state: Pickled = null;

  constructor(
    readonly name: string,
    readonly args: readonly Pickled[],
  ) {
    super();
  }
}

/** A reference to something stored outside the pickle. */
export class PersistentId {
  constructor(readonly id: Pickled) {}
}

/** Lists, tuples and sets are all arrays. Long byte strings stay in the file, as a `ByteSource`. */
export type Pickled =
  null | boolean | number | bigint | string | Uint8Array | ByteSource | Pickled[] | Dict | Global | PersistentId;

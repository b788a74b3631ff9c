import type { Tensor } from "./graph/tensor.js";

/** MurmurHash3's finalizer: every input bit affects every output bit. */
function scramble(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/** A stream of random numbers on the host (the sfc32 generator). */
export class Random {
  readonly #state: Int32Array;

  constructor(words: readonly number[]) {
    this.#state = Int32Array.from(words);
    this.fill(new Float32Array(12));
  }

  /** Fills `target` with uniforms in (0, 1). They have 23 bits, so that neither end is reached in float32. */
  fill<T extends Float32Array>(target: T): T {
    let [a, b, c, counter] = this.#state;
    for (let i = 0; i < target.length; i++) {
      const word = (((a + b) | 0) + counter) | 0;
      counter = (counter + 1) | 0;
      a = b ^ (b >>> 9);
      b = (c + (c << 3)) | 0;
      c = (((c << 21) | (c >>> 11)) + word) | 0;
      target[i] = ((word >>> 9) + 0.5) / 2 ** 23;
    }
    this.#state.set([a, b, c, counter]);
    return target;
  }

  /** Uniform between `low` and `high`, with 46 random bits. */
  uniform(low = 0, high = 1): number {
    const [coarse, fine] = this.fill(PAIR);
    return low + (high - low) * (coarse + (fine - 0.5) / 2 ** 23);
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** One of 0 … count − 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** 0 … count − 1 in random order. */
  permutation(count: number): Int32Array {
    const order = new Int32Array(count);
    for (let i = 0; i < count; i++) {
      const j = this.integer(i + 1);
      order[i] = order[j];
      order[j] = i;
    }
    return order;
  }
}

const PAIR = new Float32Array(2);

/** The name of a source of randomness. Equal keys give equal draws; folding gives unrelated ones. */
export class Key {
  /** Four 32-bit words: all that a worker or a file needs to rebuild the key. */
  readonly words: readonly number[];
  /** @internal What was folded in since the root key, or since the argument of a compiled function. */
  readonly path: readonly (string | number)[];
  /** @internal While tracing, the key argument that this one derives from. */
  readonly argument?: number;
  /** @internal Given draws, by their path below this key. */
  readonly supplied?: ReadonlyMap<string, Tensor>;

  constructor(words: readonly number[]);
  /** @internal */
  constructor(words: readonly number[], origin: Partial<Pick<Key, "path" | "argument" | "supplied">>);
  constructor(words: readonly number[], origin: Partial<Pick<Key, "path" | "argument" | "supplied">> = {}) {
    this.words = words;
    this.path = origin.path ?? [];
    this.argument = origin.argument;
    this.supplied = origin.supplied;
  }

  /** This key, except that the named draws have the given values. `"a/b"` names the draw from `fold("a").fold("b")`. */
  supply(draws: Readonly<Record<string, Tensor>>): Key {
    return new Key(this.words, { ...this, supplied: new Map(Object.entries(draws)) });
  }

  fold(name: string | number): Key {
    const words = [...this.words];
    const text = `${typeof name}:${name}`;
    // Three more rounds carry the last character into every word.
    for (let i = 0; i < text.length + 3; i++) {
      const mixed = scramble(words[i % 4] + Math.imul((text.charCodeAt(i) || 0) + 1, 0x9e3779b9));
      words[(i + 1) % 4] = scramble(words[(i + 1) % 4] ^ mixed);
    }
    const below = [...(this.supplied ?? [])].filter(([path]) => `${path}/`.startsWith(`${name}/`));
    const supplied = new Map(below.map(([path, draw]) => [path.slice(`${name}/`.length), draw]));
    return new Key(words, { path: [...this.path, name], argument: this.argument, supplied });
  }

  /** The key's stream of numbers on the host. */
  random(): Random {
    if (this.argument !== undefined) {
      throw new Error("a key argument has no value while tracing; draw with uniform(key, shape) or normal(key, shape)");
    }
    return new Random(this.words);
  }
}

export function randomKey(seed: number): Key {
  return new Key(new Key([0x243f6a88, 0x05a308d3, 0x13198a2e, 0x03707344]).fold(seed).words);
}

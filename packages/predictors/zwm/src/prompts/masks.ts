import { InputError } from "@reverie/base";
import { type Grid, patchCount } from "../config.js";

const WORDS = 624;

/** MT19937 (Matsumoto and Nishimura, 1998). */
function* mersenneTwister(seed: number): Generator<number, never> {
  const state = new Uint32Array(WORDS);
  state[0] = seed;
  for (let i = 1; i < WORDS; i++) state[i] = Math.imul(1812433253, state[i - 1] ^ (state[i - 1] >>> 30)) + i;
  for (let i = 0; ; i = (i + 1) % WORDS) {
    const joined = (state[i] & 0x80000000) | (state[(i + 1) % WORDS] & 0x7fffffff);
    state[i] = state[(i + 397) % WORDS] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    let word = state[i] ^ (state[i] >>> 11);
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    yield (word ^ (word >>> 18)) >>> 0;
  }
}

export interface MaskOptions {
  /** Default 0. */
  readonly seed?: number;
  /** Share of the patches to hide. Default: as in training. */
  readonly maskRatio?: number;
}

/** Random patches to reveal. A seed gives those that it gives in the original, which shuffles with NumPy. */
export function chooseVisible(config: Grid & { readonly maskRatio: number }, options: MaskOptions = {}): number[] {
  const { seed = 0, maskRatio = config.maskRatio } = options;
  const count = patchCount(config);
  const shown = Math.floor(count * (1 - maskRatio));
  if (!(shown >= 1 && shown <= count)) {
    throw new InputError(`maskRatio: ${maskRatio} must leave from 1 to all of the ${count} patches; try 0.9`);
  }
  const words = mersenneTwister(seed);
  const order = Array.from({ length: count }, (_, patch) => patch);
  for (let i = count - 1; i > 0; i--) {
    let j = count;
    while (j > i) j = words.next().value & (0xffffffff >>> Math.clz32(i));
    [order[i], order[j]] = [order[j], order[i]];
  }
  return order.slice(0, shown);
}

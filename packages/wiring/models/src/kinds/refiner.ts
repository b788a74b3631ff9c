import { parseSettings } from "@reverie/base";
import { detectRefiner, Refiner } from "@reverie/river";
import type { StandaloneKind } from "../kind.js";
import { loadTokenizer } from "../load.js";

const onNode = (): Promise<typeof import("@reverie/river/node")> => import("@reverie/river/node");

export const refiner: StandaloneKind<Refiner> = {
  presets: new URL("../presets/refiner/", import.meta.resolve("@reverie/river")),
  detect: detectRefiner,
  load: Refiner.load,
  import: Refiner.import,
  async create({ value, source }) {
    const { width, groups, blocks, reduction, tanh, residual } = parseSettings(
      (await onNode()).RefinerPreset,
      value,
      source,
    );
    return new Refiner({ width, groups, blocks, reduction, tanh, residual });
  },
  async train(options) {
    const { signal, onNote, tokenizer: name } = options;
    const tokenizer = name === undefined ? undefined : await loadTokenizer(name, { signal, onNote });
    try {
      const init = options.init === undefined ? undefined : await Refiner.load(options.init, { signal });
      return await (await onNode()).trainRefiner({ ...options, tokenizer, init });
    } finally {
      await tokenizer?.dispose?.();
    }
  },
  network: (model) => model,
};

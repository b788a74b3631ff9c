import { readdir, stat } from "node:fs/promises";
import { basename, extname, join } from "node:path";
import { InputError } from "@reverie/base";
import { writeContents } from "@reverie/base/node";
import { encodeNpy, NdArray } from "@reverie/checkpoint";
import { frameGrid, mediaKind, naturalOrder, type Point, writeVideo } from "@reverie/media";
import { gridSide, patchCount } from "../../config.js";
import { intoMiddleSquare, middleSquare } from "../../prompts/frames.js";
import { type ActivationMode, activations, attentionMaps } from "../../prompts/inside.js";
import { chooseVisible, type MaskOptions } from "../../prompts/masks.js";
import { asBlocks, highestOf, lightUp } from "./drawing.js";
import {
  type InputOptions,
  intoCrop,
  type LoadModel,
  type PairOptions,
  readFirst,
  readPairs,
  withGap,
} from "./input.js";

/** The images at any depth of a folder, or the one file, each with the name that its arrays get. */
async function listImages(from: string): Promise<{ path: string; name: string }[]> {
  if (!(await stat(from).catch(() => undefined))?.isDirectory()) {
    return [{ path: from, name: basename(from, extname(from)).replace(":", "-") }];
  }
  const files = (await readdir(from, { recursive: true }))
    .filter((file) => mediaKind(file) === "image")
    .sort(naturalOrder);
  if (files.length === 0) throw new InputError(`${from}: holds no images; name a folder of them, or one file`);
  const stems = files.map((file) => file.slice(0, -extname(file).length));
  const distinct = new Set(stems).size === files.length;
  return files.map((file, i) => ({ path: join(from, file), name: distinct ? stems[i] : file }));
}

export interface ActivationsOptions extends InputOptions {
  readonly out: string;
  readonly mode?: ActivationMode;
  /** Default: the even-numbered blocks and the last. */
  readonly layers?: readonly number[];
  readonly limit?: number;
}

/** Writes `out/layer_NN/IMAGE.npy`, each [T, D]. */
export async function activationFiles(load: LoadModel, options: ActivationsOptions): Promise<object> {
  const { out, mode, signal, onProgress } = options;
  const images = (await listImages(options.from)).slice(0, options.limit);
  await readFirst({ ...options, from: images[0].path });
  const model = await load();
  const all = [...Array(model.config.layers).keys()];
  const { layers = all.filter((layer) => layer % 2 === 0 || layer === all.length - 1) } = options;
  const absent = layers.find((layer) => !all.includes(layer));
  if (absent !== undefined)
    throw new InputError(`layer: this model has no block ${absent}; give 0 to ${all.length - 1}`);
  let shape: readonly number[] = [];
  for (const [index, { path, name }] of images.entries()) {
    signal?.throwIfAborted();
    const streams = await activations(model, await readFirst({ ...options, from: path }), mode);
    const [values, length] = [await streams.floats(), streams.size / all.length];
    shape = streams.shape.slice(1);
    for (const layer of layers) {
      const array = NdArray.from(values.subarray(layer * length, (layer + 1) * length), shape);
      await writeContents(join(out, `layer_${String(layer).padStart(2, "0")}`, `${name}.npy`), encodeNpy(array));
    }
    onProgress?.({ task: "reading activations", done: index + 1, total: images.length });
  }
  return { images: images.length, layers, shape, out };
}

/**
 * A `.npy` file gets a block's whole attention. A picture has a row for each head, with both frames lit where the
 * patch at `point` looks: that of the second frame if it has a slot, and otherwise that of the first.
 */
export async function attentionFile(
  load: LoadModel,
  options: PairOptions & MaskOptions & { readonly out: string; readonly layer?: number; readonly point?: Point },
): Promise<object> {
  const { out, gap } = withGap(options);
  const whole = /\.npy$/i.test(out);
  if (!whole && !options.point)
    throw new InputError("--point: a picture shows one patch's attention; name it, or write a .npy");
  const [pair] = await readPairs(options);
  const point = options.point && intoCrop(options.point, pair[0], options);
  const model = await load();
  const { config } = model;
  const { layer = config.layers - 1 } = options;
  const at = point && intoMiddleSquare(point, pair[0], config);
  const frames = pair.map((frame) => middleSquare(frame, config));
  const prompt = { first: frames[0], second: frames[1], visible: chooseVisible(config, options), gap };
  const { weights, positions } = await attentionMaps(model, prompt, layer);
  const values = await weights.floats();
  if (whole || !at) {
    await writeContents(out, encodeNpy(NdArray.from(values, weights.shape)));
    return { out, layer, shape: weights.shape, visible: prompt.visible };
  }

  const [side, count, slots] = [gridSide(config), patchCount(config), positions.length];
  const patch = Math.floor(at.y / config.patchSize) * side + Math.floor(at.x / config.patchSize);
  const slot = Math.max(patch, positions.indexOf(count + patch));
  const panels = Array.from({ length: config.heads }, (_, head) => {
    const data = new Float32Array(2 * count);
    for (const [other, position] of positions.entries()) data[position] = values[(head * slots + slot) * slots + other];
    const highest = highestOf({ width: side, height: 2 * side, data });
    return frames.map((frame, i) =>
      lightUp(
        frame,
        asBlocks({ width: side, height: side, data: data.subarray(i * count, (i + 1) * count) }, frame),
        highest,
      ),
    );
  });
  await writeVideo(out, frameGrid(panels.flat(), { columns: 2 }));
  return { out, layer, heads: config.heads };
}

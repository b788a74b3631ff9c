import { exportOnnx, full, type OnnxExport, scalar } from "@reverie/tensor";
import { cellsOf } from "./network/positions.js";
import type { Transformer } from "./network/transformer.js";
import { drawNext } from "./sampler.js";

/** "logits" scores a whole window, "step" draws one position, and "memory" encodes the given frames for "step". */
export function exportGraphs(model: Transformer): OnnxExport[] {
  const { grid, codebooks, classes, config } = model;
  const size = model.domain.preprocessing?.size;
  const labels = classes.length > 0 ? full([1], 0, "int32") : undefined;
  const given =
    size && config.nCondFrames > 0 ? full([1, 3, config.nCondFrames, size.height, size.width], 0) : undefined;
  const window = { codes: full([1, ...grid, codebooks.length], 0, "int32"), labels, given };
  const step = {
    codes: full([1, cellsOf(grid), codebooks.length], 0, "int32"),
    position: scalar(0, "int32"),
    uniforms: full([1, codebooks.length], 0.5),
    labels,
    memories: given && model.remember(given),
  };
  const caches = model.createCaches(1);
  const graphs = [
    exportOnnx("logits", (inputs) => ({ logits: model.forward(inputs.codes, inputs) }), window),
    exportOnnx(
      "step",
      (inputs) => ({ drawn: drawNext(model, inputs, { start: inputs.position, count: 1, caches }, config.sampling) }),
      step,
    ),
  ];
  return given
    ? [...graphs, exportOnnx("memory", (inputs) => ({ memories: model.remember(inputs.given) }), { given })]
    : graphs;
}

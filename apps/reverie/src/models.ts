// The commands that take a model of any kind.
import { InputError } from "@reverie/base/errors";
import { formatBytes } from "@reverie/base/units";
import { command, renderResult } from "@reverie/command";
import { flags } from "@reverie/models/verbs";
import { z } from "zod";

export const importCommand = command({
  summary: "Turn an original's PyTorch checkpoint into a model folder",
  positionals: ["file"],
  options: z.strictObject({
    file: z.string().describe("A checkpoint file, a published name or hf:owner/name"),
    out: flags.path("DIR", "Model folder to write"),
    config: flags.originalConfig,
    tokenizer: flags.path("PATH", "The tokenizer, in place of the one in the checkpoint").optional(),
    force: flags.force,
  }),
  run: async (options, context) =>
    (await import("@reverie/models")).importModel(options.file, { ...options, ...context }),
});

export const inspect = command({
  summary: "Describe a model, a preset or a dataset",
  positionals: ["path"],
  options: z.strictObject({
    path: z.string().describe("A model, a checkpoint, a file of settings, a preset such as videogpt/tiny, or footage"),
  }),
  run: async ({ path }, context) => (await import("@reverie/models")).inspectPath(path, context),
  render(summary) {
    if (!("memory" in summary)) return renderResult(summary);
    const { weights, training } = summary.memory;
    const memory = `${formatBytes(weights)} of weights; ${formatBytes(training)} and a batch's activations to train`;
    return renderResult({ ...summary, memory });
  },
});

export const exportCommand = command({
  summary: "Write a model as ONNX graphs, or as a web page that runs it",
  options: z.strictObject({
    model: flags.model,
    out: flags.path("PATH", "A folder, or NAME.onnx for the first graph with the others beside it"),
    format: z.enum(["onnx", "web"]).default("onnx").describe("What to write"),
    size: flags.footage.size.describe(
      "onnx: frame size of a tokenizer's graphs, as N or WxH (default: as in training)",
    ),
    tokenizer: flags.ownTokenizer,
    from: flags.path("PATH", "web: a video, an image or synth:WORLD that the page offers clips of").optional(),
    force: z.boolean().default(false).describe("web: write into a folder that holds other files"),
  }),
  async run(options, context) {
    const { format, model } = options;
    const unused = (format === "web" ? (["size", "tokenizer"] as const) : (["from"] as const)).find(
      (name) => options[name],
    );
    if (unused) throw new InputError(`--${unused} has no meaning with --format ${format}; leave it out`);
    if (format === "web") return (await import("@reverie/studio/export")).exportWeb(model, { ...options, ...context });
    return (await import("@reverie/models")).exportModel(model, { ...options, ...context });
  },
  render(result) {
    if ("graphs" in result)
      return renderResult(Object.fromEntries(result.graphs.map(({ file, ...ports }) => [file, ports])));
    const { page, kind, modelBytes } = result;
    return `${renderResult({ page, model: `${kind}, ${formatBytes(modelBytes)}` })}\n\nPut its folder on any web host.`;
  },
});

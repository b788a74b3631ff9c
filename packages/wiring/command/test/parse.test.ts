import { InputError } from "@reverie/base";
import { expect, test } from "vitest";
import { z } from "zod";
import { validate } from "../src/fields.js";
import { command } from "../src/index.js";
import { parseArguments } from "../src/parse.js";

const train = command({
  summary: "Train",
  options: z.strictObject({
    data: z.string().optional(),
    topK: z.coerce.number().int().positive().optional(),
    rate: z.number().max(1).optional(),
    size: z.union([z.int(), z.string().regex(/^\d+x\d+$/, "write N or WxH")]).optional(),
    fit: z.enum(["crop", "pad"]).optional(),
    bits: z.literal([4, 8]).optional(),
    name: z.string().optional(),
    resume: z.boolean().optional(),
    move: z.array(z.string().transform((text) => text.split(",").map(Number))).optional(),
    layers: z.array(z.int().max(9)).optional(),
    set: z.array(z.string()).optional(),
  }),
  positionals: ["data"],
  aliases: {
    data_path: "data",
    k: "topK",
    top_k: "rate",
    restart: "resume",
    resolution: { to: "size", takes: "list", convert: (sides) => sides.join("x") },
    blocks: { to: "layers", takes: "list" },
    n_codes: { set: "codes" },
    downsample: { set: "strides", takes: "list" },
    class_cond: { set: "classes", takes: "nothing" },
  },
  run: () => undefined,
});

const parse = (line) => validate(train, parseArguments(train, line.split(" ")).values);

test.each([
  ["a.mp4 --top-k 3 --rate=1e-4", { data: "a.mp4", topK: 3, rate: 1e-4 }],
  ["--top_k 3", { topK: 3 }],
  ["-k 3 --top-k 4", { topK: 4 }],
  ["--rate -0.5 --bits 8 --name 007", { rate: -0.5, bits: 8, name: "007" }],
  ["--size 64", { size: 64 }],
  ["--size 64x48", { size: "64x48" }],
  ["--resume a.mp4", { resume: true, data: "a.mp4" }],
  ["--restart --no-resume", { resume: false }],
  ["--no_resume", { resume: false }],
  ["--move -1,2", { move: [[-1, 2]] }],
  ["--layers 1 --layers 2 --blocks 3 -4", { layers: [1, 2, 3, -4] }],
  ["--data-path a.mp4 --resolution 64 48", { data: "a.mp4", size: "64x48" }],
  ["--downsample 4 4 4 --n_codes 8 --set a=b", { set: ["strides=[4,4,4]", "codes=8", "a=b"] }],
  ["--class_cond", { set: ["classes=true"] }],
  ["-- --resume", { data: "--resume" }],
])("%s", (line, options) => {
  expect(parse(line)).toEqual(options);
});

test.each([
  ["--topk 3", "unknown flag --topk; did you mean --top-k?"],
  ["--zzzzzzzzz", "unknown flag --zzzzzzzzz; --help lists the flags"],
  ["--top-k", "--top-k needs a value"],
  ["--name --resume", "--name needs a value"],
  ["--resume=no", "--resume takes no value"],
  ["--top-k many", '--top-k must be a number, not "many"'],
  ["--top-k=", '--top-k must be a number, not ""'],
  ["--rate 0,5", '--rate must be a number, not "0,5"'],
  ["--top-k 1.5", "--top-k must be a whole number (got 1.5)"],
  ["--top-k 0 --rate 2", "--top-k must be above 0 (got 0)\n--rate must be at most 1 (got 2)"],
  ["--layers 10 --layers 11", "--layers must be at most 9 (got [10,11])"],
  ["--size big", '--size: write N or WxH (got "big")'],
  ["--fit crap", '--fit cannot be "crap"; did you mean "crop"?'],
  ["my clip.mp4", 'unexpected argument "clip.mp4"; quote a value that has spaces, or see --help'],
])("%s is refused", (line, message) => {
  expect(() => parse(line)).toThrow(new InputError(message));
});

test("a value without its flag is told the flags that are missing", () => {
  const options = z.strictObject({ model: z.string(), data: z.string(), out: z.string() });
  expect(() => parseArguments(command({ summary: "Score", options, run: () => 0 }), ["a.mp4", "--out", "b"])).toThrow(
    'unexpected argument "a.mp4"; put its flag before it (--model or --data), or see --help',
  );
});

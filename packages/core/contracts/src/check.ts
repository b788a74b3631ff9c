import { InputError, parseSettings } from "@reverie/base";
import { z } from "zod";
import type { Tokenizer } from "./tokenizer.js";

const Count = z.int().positive();

const Spec = z
  .strictObject({
    stride: z.tuple([Count, Count, Count]),
    window: Count,
    latentWidth: Count.optional(),
    codebooks: z.array(Count).min(1).optional(),
  })
  .refine(({ stride, window }) => window % stride[0] === 0, {
    path: ["window"],
    message: "must be a multiple of the time stride",
  });

const METHODS = ["identity", "encode", "decode", "encodeLatents", "decodeLatents", "vectors", "save", "dispose"];

/** Each part on the left is of no use without those on the right. */
const NEEDS: Readonly<Record<string, readonly string[]>> = {
  encode: ["decode", "spec.codebooks"],
  decode: ["encode"],
  "spec.codebooks": ["encode", "decode"],
  encodeLatents: ["decodeLatents", "spec.latentWidth"],
  decodeLatents: ["encodeLatents"],
  vectors: ["spec.codebooks", "spec.latentWidth"],
};

/** Checks a user's own tokenizer, and lists all that it lacks. `source` names it in the message. */
export function assertTokenizer(value: unknown, source = "the tokenizer"): asserts value is Tokenizer {
  if (typeof value !== "object" || value === null) {
    throw new InputError(`${source}: not a tokenizer; give an object with spec, identity, encode and decode`);
  }
  const { spec } = parseSettings(z.object({ spec: Spec }), { spec: Reflect.get(value, "spec") }, source);
  const given = METHODS.filter((name) => Reflect.get(value, name) !== undefined);
  const parts = [...given, ...Object.entries(spec).flatMap(([name, field]) => (field ? [`spec.${name}`] : []))];
  const lacks = (part: string): boolean => !parts.includes(part);
  const faults = [
    ...given.filter((name) => typeof Reflect.get(value, name) !== "function").map((name) => `${name} is no function`),
    ...parts.flatMap((part) => (NEEDS[part] ?? []).filter(lacks).map((other) => `${part} needs ${other} beside it`)),
  ];
  if (lacks("identity")) faults.push("identity is missing; return text that changes whenever the codes would");
  if (lacks("encode") && lacks("encodeLatents")) {
    faults.push("it needs encode and decode for codes, or encodeLatents and decodeLatents for latents");
  }
  if (faults.length > 0) throw new InputError(faults.map((fault) => `${source}: ${fault}`).join("\n"));
}

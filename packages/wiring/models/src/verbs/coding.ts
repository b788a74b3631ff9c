import { type Command, command } from "@reverie/command";
import { z } from "zod";
import { footage, force, from, model, path, videoOut } from "./options.js";

const coding = (): Promise<typeof import("../coding.js")> => import("../coding.js");

export function codingCommands(kind: string): Record<"encode" | "decode" | "reconstruct", Command> {
  const codesOut = path("PATH", "A compact code file that names its tokenizer, or a plain array if it ends in .npy");
  const codesIn = path("PATH", "A file that encode wrote, or .npy codes");
  const fps = footage.fps.describe("Frames a second to write (default: as encoded)");
  return {
    encode: command({
      summary: "Turn footage into codes",
      options: z.strictObject({ model, from, out: codesOut, force, ...footage }),
      run: async (options, context) => (await coding()).encodeFootage(options.model, { ...options, ...context, kind }),
    }),
    decode: command({
      summary: "Turn codes back into video",
      options: z.strictObject({ model, from: codesIn, out: videoOut, force, fps }),
      run: async (options, context) => (await coding()).decodeCodes(options.model, { ...options, ...context, kind }),
    }),
    reconstruct: command({
      summary: "Encode and decode footage, to see what the tokenizer keeps of it",
      options: z.strictObject({ model, from, out: videoOut, force, ...footage }),
      run: async (options, context) =>
        (await coding()).reconstructFootage(options.model, { ...options, ...context, kind }),
    }),
  };
}

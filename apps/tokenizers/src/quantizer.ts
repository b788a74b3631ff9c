import { type Command, group, type Lazy, lazy } from "@reverie/command";

const verb = (name: keyof typeof import("./quantizer-verbs.js"), summary: string): Lazy =>
  lazy(summary, async (): Promise<Command> => (await import("./quantizer-verbs.js"))[name](summary));

export const quantizer = group({
  summary: "Train and use a quantizer on vectors in .npy files",
  commands: {
    train: verb("train", "Train a quantizer on the rows of a .npy file"),
    encode: verb("encode", "Turn vectors into codes"),
    decode: verb("decode", "Turn codes back into vectors"),
    eval: verb("evaluate", "Measure the error and the use of the codes"),
    complexity: verb("complexity", "Count the weighted operations (WMOPS) that encoding one vector takes"),
  },
});

import { isDeepStrictEqual } from "node:util";
import { resolveModelPath } from "@reverie/checkpoint/node";
import { command, main } from "@reverie/command";
import { Emu3 } from "@reverie/emu3";
import { type Precision, randomKey, runtimeSettings } from "@reverie/tensor";
import { z } from "zod";
import { withPython } from "./python.js";
import { inRepository, median, run } from "./timing.js";

const TOKENS = 50;
const QUESTIONS = [
  "Explain how a rainbow forms.",
  "Write a Python function that reverses a list.",
  "Tell me a story about a lighthouse keeper.",
  "What happened in 1969, and why does it matter?",
  "Décris la ville de Paris en quelques phrases.",
];
/** What tokenizers tend to differ on. */
const TEXTS = [
  "It's 12,345.67 — isn't it?",
  "  two  spaces\tand a tab\r\n\r\n",
  "naïve 東京 🙂👩‍👩‍👧",
  "x=y**2;//WE'LL ٣٤",
];

const Ids = z.array(z.int());
const Run = z.object({ prompt: Ids, tokens: Ids, perSecond: z.number() });
type Run = z.output<typeof Run>;
const Peer = z.object({ runs: z.array(Run), encoded: z.array(Ids), versions: z.string() });

/** The speed is from the first token to the last, so it leaves out compiling and the prompt. */
async function answer(model: Emu3, content: string, precision: Precision): Promise<Run> {
  const prompt = model.text.encodeChat([{ role: "user", content }]);
  const [tokens, times]: number[][] = [[], []];
  const request = { length: TOKENS, stops: [], temperature: 0, key: randomKey(0), precision };
  for await (const token of model.generator.tokens(prompt, request)) {
    tokens.push(token);
    times.push(performance.now());
  }
  return { prompt, tokens, perSecond: (1000 * (TOKENS - 1)) / (times[TOKENS - 1] - times[0]) };
}

const compare = command({
  summary: "Compare a Llama's greedy tokens, and their speed, with those of transformers",
  options: z.strictObject({
    model: z.string().default("hf:HuggingFaceTB/SmolLM2-135M-Instruct").describe("A Llama with a chat template"),
    python: z.string().optional().describe("A Python that has transformers (default: a throw-away environment)"),
  }),
  async run({ model: name, python }, task) {
    const [folder, { threads }] = [await resolveModelPath(name, task), runtimeSettings()];
    const request = JSON.stringify({ folder, threads, tokens: TOKENS, questions: QUESTIONS, texts: TEXTS });
    const peer = await withPython(python, ["torch", "transformers"], async (interpreter) =>
      Peer.parse(JSON.parse((await run(interpreter, [inRepository("bench/llama_peer.py"), request])).stdout)),
    );
    const rowOf = (engine: string, runs: readonly Run[]): object => ({
      engine,
      tokensPerSecond: median(runs.map(({ perSecond }) => perSecond)),
      samePrompts: runs.filter(({ prompt }, i) => isDeepStrictEqual(prompt, peer.runs[i].prompt)).length,
      sameAnswers: runs.filter(({ tokens }, i) => isDeepStrictEqual(tokens, peer.runs[i].tokens)).length,
    });
    const model = await Emu3.load(folder, task);
    const rows = [rowOf(peer.versions, peer.runs)];
    for (const precision of ["float32", "int8"] as const) {
      const runs: Run[] = [];
      for (const question of QUESTIONS) runs.push(await answer(model, question, precision));
      rows.push(rowOf(`Reverie, ${precision}`, runs));
    }
    await model.dispose();
    const sameTexts = TEXTS.filter((text, i) => isDeepStrictEqual(model.text.encode(text), peer.encoded[i])).length;
    return { model: name, threads, questions: QUESTIONS.length, tokens: TOKENS, texts: TEXTS.length, sameTexts, rows };
  },
});

await main(compare, { name: "node bench/dist/llama.js", version: "0.1.0" });

import { InputError } from "@reverie/base";
import { randomKey } from "@reverie/tensor";
import { TextToVideo } from "@reverie/text2video";
import { writeClips } from "../outputs.js";
import { type ModelOptions, withModel } from "../with-model.js";

/** Below this cosine, two sentences are about different things. */
const LEAST_SIMILARITY = 0.3;

interface SampleOptions extends ModelOptions {
  readonly prompt: string;
  readonly out: string;
  readonly count: number;
  readonly frames?: number;
  readonly encoder?: string;
  readonly seed: number;
}

async function inOwnWords(model: TextToVideo, options: SampleOptions): Promise<string> {
  const { prompt: given, encoder: name } = options;
  if (model.vocabulary.unknown(given).length === 0) return given;
  if (name === undefined) {
    options.onNote?.("for free wording, add --encoder Xenova/all-MiniLM-L6-v2");
    return given;
  }
  const { openSentenceEncoder, reword } = await import("@reverie/text2video/node");
  const encoder = await openSentenceEncoder(name, options);
  const [{ prompt, similarity }] = await reword(model, [given], encoder).finally(() => encoder.dispose());
  const doubt = similarity < LEAST_SIMILARITY ? ", though nothing that the model knows is close" : "";
  options.onNote?.(`reading the prompt as "${prompt}"${doubt}`);
  return prompt;
}

export function sampleClips(options: SampleOptions): Promise<object> {
  return withModel("text2video", TextToVideo, options, async (model) => {
    const { count, frames = model.config.frames } = options;
    if (frames > model.config.frames) {
      throw new InputError(
        `--frames: this model makes clips of ${model.config.frames}; give 1 to ${model.config.frames}`,
      );
    }
    const [prompt, draw] = [await inOwnWords(model, options), { key: randomKey(options.seed), count }];
    const clips = await model.generate(prompt, draw);
    const kept = frames < model.config.frames ? clips.slice(2, 0, frames) : clips;
    const written = await writeClips(options.out, [kept], { ...options, fps: model.input.fps });
    return { ...written, captions: model.sentences(prompt, draw) };
  });
}

export function listWords(options: ModelOptions): Promise<TextToVideo["language"]> {
  return withModel("text2video", TextToVideo, options, ({ language }) => language);
}

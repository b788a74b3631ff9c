// How often a sentence encoder finds the caption of `shapes` that a free wording means. The wordings and their meanings
// are model-labelled, and none was used to choose the method.
// node bench/dist/wording.js [MODEL] [ENCODER]
import { type Caption, parseCaption } from "@reverie/datasets";
import { TextToVideo } from "@reverie/text2video";
import { openSentenceEncoder, reword } from "@reverie/text2video/node";

const COLORS = { red: ["red", "scarlet"], green: ["green", "greenish"], blue: ["blue", "azure"] };
const SHAPES = {
  circle: ["circle", "round dot"],
  square: ["square", "block"],
  triangle: ["triangle", "triangular shape"],
};
const MOTIONS = {
  "moving up": "floats upwards",
  "moving down": "drops downward",
  "moving left": "travels leftward",
  "moving right": "drifts to the right",
  "moving up-left": "goes toward the upper left",
  "moving up-right": "goes toward the upper right",
  "moving down-left": "glides to the lower left",
  "moving down-right": "glides to the lower right",
  "bouncing vertically": "bounces up and down",
  "bouncing horizontally": "bounces sideways",
  "zigzagging vertically": "zigzags up and down",
  "zigzagging horizontally": "zigzags sideways",
  "rotating clockwise": "turns clockwise",
  "rotating counter-clockwise": "turns anti-clockwise",
  shrinking: "becomes tiny",
  expanding: "swells and gets larger",
};

const [folder = "checkpoints/text2video", name = "Xenova/all-MiniLM-L6-v2"] = process.argv.slice(2);
const cases = Object.entries(MOTIONS).flatMap(([motion, phrase], m) =>
  Object.entries(COLORS).flatMap(([color, colors], c) =>
    Object.entries(SHAPES).map(([shape, shapes], s) => ({
      prompt: `the ${colors[(m + s) % 2]} ${shapes[((m >> 1) + c) % 2]} ${phrase}`,
      meant: parseCaption(`${color} ${shape} ${motion}`),
    })),
  ),
);

function shares(captions: readonly string[]): Record<string, number> {
  const share = (...parts: (keyof Caption)[]): number => {
    const right = captions.filter((caption, i) =>
      parts.every((part) => parseCaption(caption)[part] === cases[i].meant[part]),
    );
    return Number((right.length / cases.length).toFixed(3));
  };
  return {
    right: share("color", "shape", "motion"),
    color: share("color"),
    shape: share("shape"),
    motion: share("motion"),
  };
}

const model = await TextToVideo.load(folder);
const encoder = await openSentenceEncoder(name);
const prompts = cases.map(({ prompt }) => prompt);
const captions = [...model.language.examples, ...model.language.heldOut];

/** The baseline: the caption that has the most words in common, and of those the shortest. */
function bySharedWords(prompt: string): string {
  const own = model.vocabulary.split(prompt);
  const fit = (caption: string): number =>
    model.vocabulary.split(caption).reduce((sum, word) => sum + (own.includes(word) ? 1 : -0.01), 0);
  return captions.reduce((best, caption) => (fit(caption) > fit(best) ? caption : best));
}

const reworded = (await reword(model, prompts, encoder)).map(({ prompt }) => prompt);
console.log(
  JSON.stringify({ prompts: cases.length, encoder: shares(reworded), sharedWords: shares(prompts.map(bySharedWords)) }),
);
await encoder.dispose();

// Trains a tokenizer, trains a prior on its codes, and continues the video with both:
//   node examples/dist/compose.js [VIDEO] [FOLDER] [STEPS]
import { readVideo, tensorToClips, writeVideo } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import { VideoGpt } from "@reverie/videogpt";
import { trainVideoGpt } from "@reverie/videogpt/node";
import { VqVae } from "@reverie/vqvae";
import { trainVqVae } from "@reverie/vqvae/node";

const [data = "clip.mp4", folder = "runs/compose", steps = "500"] = process.argv.slice(2);
const run = { data, steps: Number(steps), resume: true };

// Each stage saves a model folder. Held-out frames must fill one window of the prior, so both stages are told of it.
const window = 6;
await trainVqVae({ ...run, out: `${folder}/vqvae`, size: 32, window, settings: { quantizer: { size: 128 } } });
const tokenizer = await VqVae.load(`${folder}/vqvae`);

// The prior knows only the tokenizer's contract, so any other tokenizer with codes fits these same lines.
await trainVideoGpt({ ...run, out: `${folder}/prior`, tokenizer, settings: { sequenceLength: window } });
const prior = await VideoGpt.load(`${folder}/prior`, { tokenizer });

const opening = await readVideo(data, { ...prior.input, from: "end" }); // [1, 3, T, H, W] in [-1, 1]
const [frames] = await tensorToClips(opening);
for await (const next of prior.rollout(opening, { frames: 16, topK: 20, key: randomKey(7) })) {
  frames.push(...(await tensorToClips(next))[0]);
}
await writeVideo(`${folder}/continued.mp4`, frames, { fps: prior.input.fps });
console.log(`wrote ${frames.length} frames to ${folder}/continued.mp4`);

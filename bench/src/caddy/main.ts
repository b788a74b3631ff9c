// CADDY's controls, judged from the pixels that it draws by code that shares nothing with its tracker.
// node bench/dist/caddy/main.js walker [MODEL] [--games N] [--seed N]
// node bench/dist/caddy/main.js directions MODEL [--from VIDEO]
// node bench/dist/caddy/main.js speed [MODEL]
// node bench/dist/caddy/main.js videos FOLDER --photo FILE [--minutes M]
import { parseArgs } from "node:util";
import { Caddy } from "@reverie/caddy";
import { scoreDirections } from "./directions.js";
import { writeVideos } from "./videos.js";
import { scoreWalker } from "./walker.js";

const TIMED_STEPS = 500;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    games: { type: "string", default: "64" },
    // `synth:walker` is seed 0, so any other gives clips that neither training nor validation saw.
    seed: { type: "string", default: "1" },
    from: { type: "string" },
    photo: { type: "string" },
    minutes: { type: "string", default: "3" },
  },
});
const [part, path = "checkpoints/caddy"] = positionals;

async function measureSpeed(model: Caddy): Promise<object> {
  await model.step(1);
  const began = performance.now();
  for (let t = 0; t < TIMED_STEPS; t++) await (await model.step(1 + ((t >> 3) % model.config.actions))).floats();
  return { framesPerSecond: Math.round((1000 * TIMED_STEPS) / (performance.now() - began)), size: model.config.size };
}

async function run(): Promise<object> {
  if (part === "videos" && flags.photo) return writeVideos(path, flags.photo, Number(flags.minutes));
  if (part === "walker") return scoreWalker(await Caddy.load(path), Number(flags.games), Number(flags.seed));
  if (part === "directions") return scoreDirections(await Caddy.load(path), flags.from);
  if (part === "speed") return measureSpeed(await Caddy.load(path));
  throw new Error("name a part: walker, directions, speed, or videos with --photo");
}

console.log(JSON.stringify(await run()));

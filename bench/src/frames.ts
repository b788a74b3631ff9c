// How long a predictor takes for a frame, and its peak memory. A preset runs with random weights.
// node bench/dist/frames.js MODEL|KIND/PRESET [--frames N] [--set KEY=VALUE]…
import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { settingsFromAssignments } from "@reverie/base";
import { loadPredictor } from "@reverie/models";
import { untrainedPredictor } from "@reverie/models/support";
import { randomKey, runtimeSettings, uniform } from "@reverie/tensor";
import { median } from "./timing.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { frames: { type: "string", default: "3" }, set: { type: "string", multiple: true, default: [] } },
});
const [name = "checkpoints/river"] = positionals;
const [kind, preset] = name.split("/");
const model = await (existsSync(name) ? loadPredictor(name) : untrainedPredictor(kind, preset));

const { frames: given, size } = model.input;
const key = randomKey(0);
const request = { ...settingsFromAssignments(flags.set).value, frames: Number(flags.frames), key };
const times: number[] = [];
let since = performance.now();
for await (const run of model.rollout(uniform(key, [1, 3, given, size.height, size.width]), request)) {
  await run.data();
  times.push((performance.now() - since) / run.shape[2]);
  since = performance.now();
}
const [firstMs, ...later] = times;
const peakGb = (process.resourceUsage().maxRSS * 1024) / 1e9;
const { threads } = runtimeSettings();
console.log(JSON.stringify({ model: name, firstMs, msPerFrame: median(later), peakGb, threads }));

// Trains the toy recipe into a folder, and sends itself a signal after a given step.
import { train } from "@reverie/train/node";
import { EVERY_FEATURE, makeRecipe } from "./fixture.js";

const [out, step, signal] = process.argv.slice(2);
const controller = new AbortController();
process.on("SIGINT", () => controller.abort());
const { status } = await train(makeRecipe(EVERY_FEATURE), {
  out,
  steps: 40,
  resume: true,
  signal: controller.signal,
  onProgress: ({ done }) => done === Number(step) && process.kill(process.pid, signal),
});
process.stdout.write(status);

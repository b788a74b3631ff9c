// node reload.js CLIP MODEL…: prints each saved predictor's continuation of the clip, as JSON.
import { loadPredictor } from "../../packages/wiring/models/dist/index.js";
import { continuation } from "./continuation.js";

const [clip, ...folders] = process.argv.slice(2);
const made = {};
for (const folder of folders) {
  const predictor = await loadPredictor(folder);
  made[folder] = await continuation(predictor, clip);
  await predictor.dispose();
  await predictor.tokenizer.dispose?.();
}
console.log(JSON.stringify(made));

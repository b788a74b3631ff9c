import { formatBytes } from "@reverie/base/units";
import type { Model } from "@reverie/player";
import { button, choice, field, fill, h } from "../dom.js";
import { Activity, type Task } from "../parts/activity.js";
import { listenForDrops } from "../parts/footage.js";
import { ModelPicker } from "../parts/models.js";
import { Track } from "../parts/track.js";
import { type Context, workspace } from "../view.js";

const LENGTHS = [2, 5, 10, 30];
const LONGEST_SECONDS = 60;
/** A browser decodes all of a file at once. */
const LARGEST_BYTES = 100e6;
/** The rates that every browser decodes to. */
const RATES = { lowest: 8000, highest: 96_000 };
const CODES_NAME = /\.(codes|npy|safetensors)$/i;

/** The mean of the channels of the file's first minute, as the bytes of float32. */
async function readSamples(file: File, rate: number, { onNote }: Task): Promise<Uint8Array<ArrayBuffer>> {
  const decoded = await new OfflineAudioContext(1, 1, rate).decodeAudioData(await file.arrayBuffer()).catch(() => {
    throw new Error(`${file.name}: this browser finds no sound in it; choose a WAV, MP3, FLAC or Ogg file`);
  });
  if (decoded.duration > LONGEST_SECONDS)
    onNote(`took the first ${LONGEST_SECONDS} s; reverie music encode takes it all`);
  const samples = new Float32Array(Math.min(decoded.length, LONGEST_SECONDS * rate));
  for (let channel = 0; channel < decoded.numberOfChannels; channel++) {
    const values = decoded.getChannelData(channel);
    for (let i = 0; i < samples.length; i++) samples[i] += values[i] / decoded.numberOfChannels;
  }
  return new Uint8Array(samples.buffer);
}

export function musicView(context: Context): HTMLElement {
  let [seconds, seed] = [LENGTHS[1], 0];
  let chosen: File | undefined;
  let opening: { name: string; bytes: Uint8Array<ArrayBuffer> } | undefined;

  const activity = new Activity(context.signal);
  const tracks = ["Original", "Decoded", "Generated"].map((title) => new Track(title, context.signal));
  const [original, decoded, generated] = tracks;
  const welcome = h("p", "hint welcome", "Choose a sound to hear what its codes keep of it, or generate a new one.");
  const [fresh, onward] = [
    button("play", "Generate", () => void activity.run("generating", (task) => compose(task)), "primary"),
    button(
      "forward",
      "Continue the decoded sound",
      () => void activity.run("generating", (task) => compose(task, opening)),
    ),
  ];
  const lack = h("p", "hint");
  const picker = new ModelPicker(context, () => {
    generated.clear();
    take(chosen);
  });

  async function open(task: Task): Promise<Model> {
    const model = await picker.open(task);
    const { composes } = model.info;
    [fresh.disabled, onward.disabled] = [!composes, !composes || !opening];
    fill(lack, !composes && "This model has no prior, so it only encodes and decodes.");
    return model;
  }

  async function code(task: Task, file?: File): Promise<void> {
    opening = undefined;
    original.clear();
    decoded.clear();
    const model = await open(task);
    if (!file) return;
    if (file.size > LARGEST_BYTES)
      throw new Error(`${file.name}: over ${formatBytes(LARGEST_BYTES)}; cut it, or use reverie music`);
    const rate = Math.max(RATES.lowest, Math.min(model.info.rate ?? 0, RATES.highest));
    const job = CODES_NAME.test(file.name)
      ? ({ task: "decode", codes: { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) } } as const)
      : ({ task: "encode", rate, samples: await readSamples(file, rate, task) } as const);
    const name = file.name.replace(/\.[^.]*$/, "");
    for await (const piece of model.run(job, task)) {
      (piece.file ? decoded : original).show(piece, name);
      opening = piece.file && { name: `${name}.codes`, bytes: new Uint8Array(piece.file) };
    }
    onward.disabled = fresh.disabled;
  }

  async function compose(task: Task, from?: typeof opening): Promise<void> {
    generated.clear();
    const piece = await (await open(task)).ask({ task: "compose", seconds, seed, opening: from }, task);
    generated.show(piece, `seed-${seed++}`);
  }

  function take(file?: File): void {
    chosen = file;
    void activity.run(file ? `reading ${file.name}` : "loading the model", (task) => code(task, file));
  }

  const input = h("input", { type: "file", accept: "audio/*,video/*,.codes,.npy", hidden: true });
  input.onchange = () => {
    take(input.files?.[0] ?? chosen);
    input.value = "";
  };
  const choose = button("upload", "Choose a sound or codes, or drop them here", () => input.click(), "drop");
  listenForDrops(choose, context.signal, (file) => file && take(file));
  const lengths = choice(
    LENGTHS.map((length) => `${length} s`),
    `${seconds} s`,
    (text) => {
      seconds = Number.parseInt(text, 10);
    },
  );
  take();
  return workspace(
    [welcome, ...tracks.map(({ element }) => element), activity.element],
    [field("Encode and decode", choose, input), field("Generate", lengths, fresh, onward, lack), picker.element],
  );
}

import { readFile } from "node:fs/promises";
import { basename, extname, join } from "node:path";
import { writeContents } from "@reverie/base/node";
import { clipGrid, encodeGif, encodePng, tensorToClips } from "@reverie/media";
import { drawSpectrogram, encodeWav } from "@reverie/media/sound";
import { Tensor } from "@reverie/tensor";
import type { Preview, Recipe } from "../recipe.js";
import type { Curves } from "../report/curves.js";
import { type Picture, renderReport } from "../report/page.js";
import { drawPlot, PLOT_WIDTH } from "../report/plot.js";
import { formatNumber } from "../report/text.js";
import type { EventFile } from "./events.js";
import { PREVIEW_FOLDER, REPORT_FILE, stepName } from "./files.js";
import type { RunState } from "./state.js";

const MEDIA_TYPES: Readonly<Record<string, string>> = { ".png": "png", ".gif": "gif", ".svg": "svg+xml" };

/** A sound is kept beside its spectrogram. */
const soundBeside = (file: string): string => file.replace(/\.\w+$/, ".wav");

async function encode(
  preview: Preview,
): Promise<{ content: string | Uint8Array; extension: string; width: number; height?: number }> {
  if ("series" in preview) return { content: drawPlot(preview), extension: ".svg", width: PLOT_WIDTH };
  if ("sound" in preview) return encode({ title: preview.title, video: [[drawSpectrogram(preview.sound)]] });
  const { video, columns, fps } = preview;
  const frames = clipGrid(video instanceof Tensor ? await tensorToClips(video) : video, { columns });
  const { width, height } = frames[0];
  if (frames.length === 1) return { content: await encodePng(frames[0]), extension: ".png", width, height };
  return { content: await encodeGif(frames, { fps }), extension: ".gif", width, height };
}

export async function writePreviews(
  run: string,
  step: number,
  previews: readonly Preview[],
  events: EventFile,
): Promise<RunState["previews"]> {
  const written: RunState["previews"] = [];
  for (const [i, preview] of previews.entries()) {
    const { content, extension, width, height } = await encode(preview);
    if (height && typeof content !== "string") events.image(step, preview.title, { width, height }, content);
    const file = `${stepName(step)}-${i + 1}${extension}`;
    await writeContents(join(run, PREVIEW_FOLDER, file), content);
    if ("sound" in preview) await writeContents(join(run, PREVIEW_FOLDER, soundBeside(file)), encodeWav(preview.sound));
    written.push({ step, title: preview.title, file, width });
  }
  return written;
}

/** A preview that has been deleted is left out. */
async function picturesOf(run: string, previews: RunState["previews"]): Promise<Picture[]> {
  const pictures: Picture[] = [];
  const read = (file: string): Promise<string | undefined> =>
    readFile(join(run, PREVIEW_FOLDER, basename(file)), "base64").catch(() => undefined);
  for (const { step, title, file, width } of previews) {
    const [data, wave] = [await read(file), await read(soundBeside(file))];
    const type = MEDIA_TYPES[extname(file)];
    const source = `data:image/${type};base64,${data}`;
    const sound = wave && `data:audio/wav;base64,${wave}`;
    if (data)
      pictures.push({
        title: `${title} (step ${step})`,
        source,
        width,
        enlarge: extname(file) !== ".svg" && !sound,
        sound,
      });
  }
  return pictures;
}

export async function writeReport(
  run: string,
  { title, validation }: Pick<Recipe<unknown>, "title" | "validation">,
  { state, curves, status }: { state: RunState; curves: Curves; status: string },
): Promise<void> {
  const { step, seconds, best, skipped, notes } = state;
  const scores = Object.entries(state.validation?.metrics ?? {}).map(([name, x]) => [
    `validation ${name}`,
    formatNumber(x),
  ]);
  const figures = {
    steps: String(step),
    minutes: formatNumber(seconds / 60, 3),
    ...Object.fromEntries(scores),
    ...(best && { [`best ${validation?.metric}, step ${best.step}`]: formatNumber(best.value) }),
    ...(skipped > 0 && { "skipped steps": String(skipped) }),
  };
  // The run's own total may have overridden this setting.
  const { "training.steps": _, ...identity } = state.identity;
  const settings = Object.entries(identity).map(([path, json]) => [
    path,
    json.startsWith('"') ? JSON.parse(json) : json,
  ]);
  const page = renderReport({
    title,
    status: `Training ${status} at step ${step}`,
    figures,
    pictures: await picturesOf(run, state.previews),
    plots: curves.plots(step, validation?.baselines),
    notes,
    settings: { ...Object.fromEntries(settings), threads: String(state.threads), ranks: String(state.ranks) },
  });
  await writeContents(join(run, REPORT_FILE), page);
}

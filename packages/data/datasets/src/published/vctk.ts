import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join, parse } from "node:path";
import { InputError } from "@reverie/base";
import { readText, requireDiskSpace } from "@reverie/base/node";
import { isSoundName, readSound } from "@reverie/media";
import { audibleRange, encodeWav, peakOf, requireRate, type Sound } from "@reverie/media/sound";
import { digest, mapSplits } from "../catalog.js";
import { inLanes } from "../lanes.js";
import { SPLITS } from "../names.js";
import { type SoundSummary, summarizeSounds } from "../sound/describe.js";
import { filesBelow } from "../sound/find.js";
import { writeLabels } from "../sound/labels.js";
import { requireAudible } from "../sound/recordings.js";
import { isPause, parseTextGrid, phoneTier, sliceTiers } from "../sound/textgrid.js";
import type { SoundClip, SoundOptions, Tier } from "../sound/types.js";
import { DEFAULT_RATE } from "../sound/worlds/render.js";
import { Faults } from "../sources/faults.js";
import { splitByFractions } from "../sources/splits.js";
import { writeOutput } from "../writers/output.js";

/** Release 0.80 has p225_001.wav, and 0.92 has p225_001_mic1.flac beside a second microphone's. */
const UTTERANCE = /^(([ps]\d+)_\d+)(_mic1)?$/;
const FRACTIONS = [0.8, 0.1, 0.1];

interface Utterance {
  readonly name: string;
  readonly speaker: string;
  readonly path: string;
  readonly bytes: number;
  readonly text?: string;
  readonly grid?: string;
}

export interface VctkOptions extends Pick<SoundOptions, "rate" | "strict" | "signal" | "onProgress" | "onNote"> {
  /** Without a TextGrid, both ends are cut where they are this far below the loudest part. Default 20. */
  readonly topDb?: number;
  readonly force?: boolean;
}

/** In an order that is random, yet the same everywhere. */
async function findUtterances(root: string): Promise<Utterance[]> {
  const recordings = new Map<string, Utterance>();
  const labelFiles = new Map<string, string>();
  for await (const { path, weight } of filesBelow(root)) {
    const { name: stem, ext } = parse(path);
    const [, name, speaker] = UTTERANCE.exec(stem) ?? [];
    if (!name) continue;
    if (isSoundName(path)) recordings.set(name, { name, speaker, path, bytes: weight });
    else labelFiles.set(name + ext.toLowerCase(), path);
  }
  return [...recordings]
    .map(([name, found]) => ({
      ...found,
      text: labelFiles.get(`${name}.txt`),
      grid: labelFiles.get(`${name}.textgrid`),
      rank: digest(name),
    }))
    .sort((a, b) => (a.rank < b.rank ? -1 : 1));
}

/** From the first phone on, or else between the quiet ends. */
function spokenRange(sound: Sound, tiers: readonly Tier[], topDb: number): [number, number] {
  const first = phoneTier(tiers)?.intervals.find(({ text }) => !isPause(text));
  return first ? [Math.round(first.start * sound.rate), sound.samples.length] : audibleRange(sound, topDb);
}

async function convert(
  { name, speaker, path, text, grid }: Utterance,
  stem: string,
  { rate, topDb = 20, signal }: VctkOptions & { readonly rate: number },
): Promise<Pick<SoundClip, "name" | "samples" | "labels" | "tiers">> {
  const sound = await readSound(path, { rate, signal });
  const whole = grid ? parseTextGrid(await readText(grid), grid) : [];
  const [from, to] = spokenRange(sound, whole, topDb);
  const spoken = sound.samples.subarray(from, to);
  const peak = peakOf(spoken);
  requireAudible(path, peak);
  const labels = { speaker, lyrics: text && (await readText(text)).trim() };
  const tiers = sliceTiers(whole, from / rate, to / rate);
  await mkdir(dirname(stem), { recursive: true });
  await writeFile(`${stem}.wav`, encodeWav({ rate, samples: spoken.map((sample) => sample / peak) }));
  await writeLabels(stem, { labels, tiers, seconds: spoken.length / rate });
  return { name, samples: spoken.length, labels, tiers };
}

/** Turns a download of VCTK into `{train,val,test}/SPEAKER/NAME.wav`: resampled, trimmed and scaled to peak 1. */
export async function prepareVctk(root: string, out: string, options: VctkOptions = {}): Promise<SoundSummary> {
  const { rate = DEFAULT_RATE, force, onProgress } = options;
  requireRate(rate);
  const utterances = await findUtterances(root);
  if (utterances.length === 0) {
    throw new InputError(
      `${root}: does not look like vctk; unpack the download there, so that it holds recordings named like p225_001.wav`,
    );
  }
  const dealt = splitByFractions(utterances, FRACTIONS);
  const faults = new Faults<Utterance>(root, options, "recordings");
  const written = mapSplits((): Awaited<ReturnType<typeof convert>>[] => []);
  await writeOutput({ path: out, kind: "folder", force, inputs: [root] }, async (temporary) => {
    // The download is at 48 kHz, and FLAC halves it.
    const bytes = (2 * utterances.reduce((sum, one) => sum + one.bytes, 0) * rate) / 48_000;
    await requireDiskSpace(out, bytes, "lower --rate, or choose another disk");
    let done = 0;
    for (const split of SPLITS) {
      await inLanes(dealt[split], async (utterance) => {
        const stem = join(temporary, split, utterance.speaker, utterance.name);
        await faults.attempt(
          utterance,
          async () => void written[split].push(await convert(utterance, stem, { ...options, rate })),
        );
        onProgress?.({ task: "converting", done: ++done, total: utterances.length });
      });
    }
    if (faults.errors.size === utterances.length) throw faults.nothingUsable();
  });
  return summarizeSounds({ path: out, rate, splits: written, skipped: faults.report(utterances) });
}

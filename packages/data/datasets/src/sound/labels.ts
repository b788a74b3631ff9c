import { writeFile } from "node:fs/promises";
import { parseSettings, requireFormatVersion } from "@reverie/base";
import { readSettings, readText } from "@reverie/base/node";
import { z } from "zod";
import type { SoundSource } from "./find.js";
import { formatTextGrid, parseTextGrid } from "./textgrid.js";
import type { SoundLabels, Tier } from "./types.js";

const VERSION = 1;

/** Speakers often go by numbers. */
const label = z.union([z.string(), z.number().transform(String)], { error: "expected a text" }).nullish();
/** Other tools leave a .json beside a download too, so unknown fields pass. */
const LabelFile = z.object({
  soundLabelsVersion: z.int().default(VERSION),
  speaker: label,
  artist: label,
  genre: label,
  lyrics: label,
});

async function readLabelFile(path: string): Promise<z.output<typeof LabelFile>> {
  const { value, source } = await readSettings(path);
  const labels = parseSettings(LabelFile, value, source);
  requireFormatVersion(path, labels.soundLabelsVersion, VERSION);
  return labels;
}

/** Labels from NAME.json, else NAME.txt or NAME.lab for the words, else the file's own tags; tiers from NAME.TextGrid. */
export async function readLabels(
  { beside, className }: SoundSource,
  tags: Readonly<Record<string, string>>,
): Promise<{ labels: SoundLabels; tiers: Tier[] }> {
  const [json, words, grid] = [beside.get(".json"), beside.get(".txt") ?? beside.get(".lab"), beside.get(".textgrid")];
  const given = json ? await readLabelFile(json) : undefined;
  const tidy = (text?: string): string | undefined => text?.replace(/\r\n?/g, "\n").normalize().trim() || undefined;
  // MP3 names its tag after the language, as in "lyrics-eng".
  const tagged = Object.entries(tags).find(([name]) => name.startsWith("lyrics"))?.[1];
  const labels = {
    speaker: tidy(given?.speaker ?? undefined),
    artist: tidy(given?.artist ?? tags.artist),
    genre: tidy(given?.genre ?? tags.genre),
    lyrics: tidy(given?.lyrics ?? (words ? await readText(words) : tagged)),
    folder: className?.normalize(),
  };
  return { labels, tiers: grid ? parseTextGrid(await readText(grid), grid) : [] };
}

/** Writes what `readLabels` reads, for the recording whose path without its extension is `stem`. */
export async function writeLabels(
  stem: string,
  { labels, tiers, seconds }: { labels: SoundLabels; tiers: readonly Tier[]; seconds: number },
): Promise<void> {
  await writeFile(`${stem}.json`, `${JSON.stringify({ soundLabelsVersion: VERSION, ...labels, folder: undefined })}\n`);
  if (tiers.length > 0) await writeFile(`${stem}.TextGrid`, formatTextGrid(tiers, seconds));
}

import type { TaskOptions } from "@reverie/base";
import type { SoundClip } from "@reverie/datasets";
import type { LabelsConfig } from "../config.js";
import type { Prompt } from "../song.js";
import { spell, type Vocabulary } from "../vocabulary.js";

/** A recording without a genre takes its folder's name. */
export function promptOf({ labels: { artist, speaker, genre, folder, lyrics } }: SoundClip): Prompt {
  return { artist: artist ?? speaker, genre: genre ?? folder, lyrics };
}

/** Gives the clips' new names the free rows of the tables, the commonest first. Names that find none stay unknown. */
export function withNames(
  old: Vocabulary,
  clips: readonly SoundClip[],
  tables: readonly LabelsConfig[],
  { onNote }: TaskOptions,
): Vocabulary {
  const extended = (field: "artist" | "genre"): Vocabulary["artists"] => {
    const ids = new Map(Object.entries(old[`${field}s`]));
    const homeless = new Set<string>();
    for (const spelling of new Set(tables.map((table) => table.spelling))) {
      const rows = Math.max(...tables.map((table) => (table.spelling === spelling ? table[`${field}s`] : 0)));
      const taken = [...ids].flatMap(([key, id]) => (key.endsWith(".v2") === (spelling === "v2") ? id : []));
      let next = taken.reduce((a, b) => Math.max(a, b), 0) + 1;
      const counts = new Map<string, number>();
      for (const name of clips.flatMap((clip) => promptOf(clip)[field] ?? [])) {
        for (const key of spell(name, field, spelling)) counts.set(key, (counts.get(key) ?? 0) + 1);
      }
      for (const [key] of [...counts].sort(([, a], [, b]) => b - a)) {
        if (ids.has(key)) continue;
        if (next < rows) ids.set(key, next++);
        else homeless.add(key);
      }
    }
    if (homeless.size > 0) {
      const remedy = `a new model takes more with priors.top.labels.${field}s`;
      onNote?.(`the table of ${field}s is full, so ${homeless.size} rare ones count as unknown; ${remedy}`);
    }
    return Object.fromEntries(ids);
  };
  return { ...old, artists: extended("artist"), genres: extended("genre") };
}

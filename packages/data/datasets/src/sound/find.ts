import { realpath, stat } from "node:fs/promises";
import { basename, join, parse } from "node:path";
import { InputError } from "@reverie/base";
import { isSoundName, mediaKind } from "@reverie/media";
import { blame } from "../files.js";
import { SOUND_WORLDS } from "../names.js";
import { listFolder, splitNamed } from "../sources/find.js";
import type { Candidate } from "../sources/splits.js";
import type { Split } from "../types.js";
import type { SoundWorld } from "./types.js";

/** One recording. Its `className` is the first folder below the top. */
export interface SoundSource extends Candidate {
  readonly path: string;
  readonly split?: Split;
  /** The files that share its name but for the extension, by that extension in lower case. */
  readonly beside: ReadonlyMap<string, string>;
}

interface Entry extends Pick<SoundSource, "path" | "beside" | "weight"> {
  /** The names on the way from the root. */
  readonly route: readonly string[];
}

function byStem(folder: string, names: readonly string[]): Map<string, Map<string, string>> {
  const groups = new Map<string, Map<string, string>>();
  for (const file of names) {
    const { name, ext } = parse(file);
    groups.set(name, (groups.get(name) ?? new Map<string, string>()).set(ext.toLowerCase(), join(folder, file)));
  }
  return groups;
}

/** Every file below a folder. Links may form loops. */
export async function* filesBelow(
  folder: string,
  route: string[] = [],
  seen = new Set<string>(),
): AsyncGenerator<Entry> {
  const real = await realpath(folder).catch(blame(folder));
  if (seen.has(real)) return;
  seen.add(real);
  const names = await listFolder(folder);
  const groups = byStem(folder, names);
  for (const name of names) {
    const path = join(folder, name);
    // A folder of frames may hold millions, and none of them is a folder.
    const entry = mediaKind(name) === "image" ? undefined : await stat(path).catch(() => undefined);
    if (entry?.isDirectory()) yield* filesBelow(path, [...route, name], seen);
    else
      yield {
        path,
        route: [...route, name],
        weight: entry?.size ?? 0,
        beside: groups.get(parse(name).name) ?? new Map(),
      };
  }
}

/** Lists the sound files and videos at a path without opening any. */
export async function findSounds(path: string): Promise<SoundSource[]> {
  const entry = await stat(path).catch(blame(path));
  if (!entry.isDirectory()) {
    const { dir, name } = parse(path);
    const beside = byStem(dir, await listFolder(dir || ".").catch(() => [])).get(name) ?? new Map();
    return [{ path, name: basename(path), weight: entry.size, beside }];
  }
  const found: Entry[] = [];
  for await (const file of filesBelow(path)) {
    if (isSoundName(file.path) || mediaKind(file.path) === "video") found.push(file);
  }
  if (found.length === 0) throw new InputError(`${path}: holds no sound files or videos; name a folder of them`);
  const splitOf = ({ route }: Entry): Split | undefined => (route.length > 1 ? splitNamed(route[0]) : undefined);
  const given = new Set(found.flatMap((file) => splitOf(file) ?? []));
  const isSplit = given.has("train");
  return (isSplit ? found.filter(splitOf) : found).map((file) => {
    const below = file.route.slice(isSplit ? 1 : 0);
    const split = isSplit && given.size > 1 ? splitOf(file) : undefined;
    return { ...file, name: file.route.join("/"), split, className: below.length > 1 ? below[0] : undefined };
  });
}

export function soundWorldAt(path: string): SoundWorld | undefined {
  return SOUND_WORLDS.find((world) => path === `synth:${world}`);
}

/** Whether a path is a world of sound, a sound file, or a folder with more sound files than videos and images. */
export async function holdsSound(path: string): Promise<boolean> {
  if (!(await stat(path).catch(() => undefined))?.isDirectory())
    return Boolean(soundWorldAt(path)) || isSoundName(path);
  let lead = 0;
  for await (const file of filesBelow(path)) lead += isSoundName(file.path) ? 1 : mediaKind(file.path) ? -1 : 0;
  return lead > 0;
}

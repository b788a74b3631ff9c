import { basename } from "node:path";
import { setImmediate } from "node:timers/promises";
import { listFrames, MediaError, type Size } from "@reverie/media";
import { interleave } from "../batches/orders.js";
import { type Catalog, countFrames, digest, mapSplits, type Splits, type StoredClip } from "../catalog.js";
import { LANES } from "../lanes.js";
import { FrameCache } from "./decode.js";
import { Faults } from "./faults.js";
import { type Found, fileSource, type Source } from "./find.js";
import { chooseFormat, type Format } from "./format.js";
import { SourceJob } from "./job.js";
import type { Settings } from "./settings.js";
import { splitByFractions, splitBySource } from "./splits.js";

/** Excerpts that are decoded however late it is, so that each split gets one. */
const LEAST_EXCERPTS = 3;

/** For a caller that writes the footage out, and so has no use for a lasting cache. */
export interface Spool {
  readonly folder: string;
  /** Called with an estimate, before anything is decoded. The disk must hold `copies` of the frames at once. */
  readonly announce: (frames: number, size: Size, copies: number) => Promise<void>;
}

/** Checks and decodes videos, images and frame folders, and deals their clips into splits. */
export function footageCatalog(path: string, found: Found, settings: Settings, spool?: Spool): Promise<Catalog> {
  return new Preparation(path, found, settings, spool).run();
}

class Preparation {
  readonly #cache: FrameCache;
  readonly #faults: Faults<Source>;
  readonly #jobs = new Map<Source, SourceJob>();
  readonly #stop = new AbortController();
  #sources: readonly Source[];
  #excerpts = 0;
  #frames = 0;

  constructor(
    private readonly path: string,
    private readonly found: Found,
    private readonly settings: Settings,
    private readonly spool?: Spool,
  ) {
    const signal = AbortSignal.any([this.#stop.signal, ...(settings.signal ? [settings.signal] : [])]);
    this.#cache = new FrameCache(signal, spool?.folder);
    this.#faults = new Faults<Source>(path, { ...settings, signal });
    this.#sources = found.sources;
  }

  async run(): Promise<Catalog> {
    const { path, settings, found } = this;
    const format = await chooseFormat(found, settings, this.#cache, this.#faults);
    const { preprocessing, fps } = format;
    await this.spool?.announce(format.frames, preprocessing.size, 2);
    await this.#decodeAll(format);
    if (settings.stills && (await this.#breakUpFailedFolders())) await this.#decodeAll(format);

    const sources = this.#faults.without(this.#sources);
    if (sources.length === 0) throw this.#faults.nothingUsable();
    const skipped = this.#faults.report(this.#sources);
    const named = sources.every((source) => source.className !== undefined);
    const classes = named ? [...new Set(sources.flatMap((source) => source.className ?? []))].sort() : [];
    const files = found.sources.map(({ name, weight }) => [name, weight]);
    const identity = digest(files, settings.start, settings.end, settings.fractions, settings.cuts ?? true);
    const splits = this.#splitClips(sources, classes);
    return { path, layout: found.layout, preprocessing, fps, classes, splits, skipped, identity };
  }

  /** Every source gets a turn before any gets another, so that stopping early leaves a sample of them all. */
  async #decodeAll(format: Format): Promise<void> {
    const { budgetSeconds = Number.POSITIVE_INFINITY, deadline, onProgress } = this.settings;
    const { train, val, test } = this.#deal(this.#faults.without(this.#sources));
    const queue = interleave([train, test, val]).filter((source) => !this.#jobs.has(source));
    const secondsEach = budgetSeconds * Math.min(1, LANES / queue.length);
    const count = (frames: number): void => {
      this.#frames += frames;
      onProgress?.({ task: "decoding", done: this.#frames, total: Math.max(this.#frames, format.frames) });
    };
    const takeTurn = async (source: Source): Promise<void> => {
      const job =
        this.#jobs.get(source) ??
        SourceJob.plan(await this.#cache.scan(source), format, secondsEach, this.settings, this.#cache);
      this.#jobs.set(source, job);
      if (await job.advance(count)) this.#excerpts++;
      if (!job.finished) queue.push(source);
    };
    let [next, longestTurn] = [0, 0];
    // A turn that would end after the deadline is not begun.
    const hasTime = (): boolean => performance.now() + longestTurn < deadline;
    const lane = async (): Promise<void> => {
      while (next < queue.length && (hasTime() || this.#excerpts < LEAST_EXCERPTS)) {
        const [source, began] = [queue[next++], performance.now()];
        await this.#faults.attempt(source, () => takeTurn(source));
        longestTurn = Math.max(longestTurn, performance.now() - began);
        // A turn that the cache answers never waits, so Ctrl-C would otherwise not be heard.
        await setImmediate();
      }
    };
    // A failure stops the other lanes, which are waited for so that they leave nothing half written.
    await Promise.all(Array.from({ length: LANES }, () => lane().catch((error: unknown) => this.#stop.abort(error))));
    this.#stop.signal.throwIfAborted();
    if (next < queue.length) this.#reportSampling(format);
  }

  /** Where single images are wanted, one bad file among numbered photographs should cost only itself. */
  async #breakUpFailedFolders(): Promise<boolean> {
    const sources: Source[][] = [];
    for (const source of this.#sources) {
      const failed = source.kind === "frames" && this.#faults.errors.get(source) instanceof MediaError;
      if (failed) this.#faults.errors.delete(source);
      sources.push(failed ? await imagesOf(source) : [source]);
    }
    const before = this.#sources.length;
    this.#sources = sources.flat();
    return this.#sources.length > before;
  }

  #deal(sources: readonly Source[]): Splits<Source> {
    if (sources.some((source) => source.split)) {
      return mapSplits((split) => sources.filter((source) => (source.split ?? "train") === split));
    }
    return this.settings.fractions ? splitByFractions(sources, this.settings.fractions) : splitBySource(sources);
  }

  #splitClips(sources: readonly Source[], classes: readonly string[]): Splits {
    const labels = new Map<string | undefined, number>(classes.map((name, label) => [name, label]));
    const clipsOf = (source: Source): StoredClip[] => {
      const label = labels.get(source.className) ?? 0;
      return this.#jobs.get(source)?.clips.map((clip) => ({ ...clip, label })) ?? [];
    };
    const dealt = this.#deal(sources);
    const isAllTest = this.settings.fractions?.[2] === 1;
    const alone = sources.length === 1 && !sources[0].split && !isAllTest ? this.#jobs.get(sources[0]) : undefined;
    const splits = alone?.splitByTime() ?? mapSplits((split) => dealt[split].flatMap(clipsOf));
    return mapSplits((split) => splits[split].filter((clip) => clip.frames >= this.settings.window));
  }

  #reportSampling(format: Format): void {
    const used = countFrames([...this.#jobs.values()].flatMap((job) => job.clips));
    const share = Math.min(99, Math.ceil((100 * used) / format.frames));
    const sample = `${used} frames from ${this.#jobs.size} of ${this.#sources.length} sources`;
    this.settings.onNote?.(`to keep to the time limit, using about ${share}% of the footage: ${sample}`);
  }
}

async function imagesOf({ path, name, split, className }: Source): Promise<Source[]> {
  const files = await listFrames(path);
  const images = files.map((file) => fileSource(file, `${name}/${basename(file)}`));
  return images.map((image) => ({ ...image, split, className }));
}

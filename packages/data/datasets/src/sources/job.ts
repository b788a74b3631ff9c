import { readFlow } from "@reverie/flow";
import { planFootage } from "@reverie/media";
import { readFolderAnnotations } from "../annotations.js";
import { flowFileOf } from "../batches/reader.js";
import { longestOf, mapSplits, type Splits, type StoredClip, sliceClip } from "../catalog.js";
import type { Decoded, FrameCache, Scanned } from "./decode.js";
import { decodingSeconds, divide, type Excerpt } from "./excerpts.js";
import { type Format, partOf } from "./format.js";
import { retime, type Settings, tooShort } from "./settings.js";
import { splitByTime } from "./splits.js";

/** Rates closer than this, such as 29.97 and 30, count as one. */
const RATE_TOLERANCE = 0.02;

/** Turns one source into clips, an excerpt at a time. */
export class SourceJob {
  readonly #done: (Excerpt & { readonly clips: readonly StoredClip[] })[] = [];

  private constructor(
    readonly scanned: Scanned,
    private readonly waiting: Excerpt[],
    private readonly settings: Settings,
    private readonly cache: FrameCache,
  ) {}

  /** A source that would take much of its `seconds` is divided into excerpts. */
  static plan(scanned: Scanned, format: Format, seconds: number, settings: Settings, cache: FrameCache): SourceJob {
    const { info, source } = scanned;
    const {
      start,
      end,
      crop,
      fps = Math.abs(info.fps / format.fps - 1) > RATE_TOLERANCE ? format.fps : undefined,
    } = partOf(source, settings);
    // Only videos are trimmed while decoding. Frame folders keep their numbering, which flows and annotations share.
    const timing = info.kind === "video" ? { start, end, fps } : { fps: undefined };
    const footage = { ...format.preprocessing, crop, ...timing };
    const planned = planFootage(info, footage);
    const whole = { request: { footage }, number: 0, frames: planned.frames, split: "train" } as const;
    const cost = (decodingSeconds(info) * planned.duration) / info.duration;
    const divided = cost > seconds / 2 && !cache.find(scanned, whole.request);
    return new SourceJob(
      scanned,
      divided ? divide(whole, planned, { window: settings.window, cost, name: source.name }) : [whole],
      settings,
      cache,
    );
  }

  get finished(): boolean {
    return this.waiting.length === 0;
  }

  /** In the order of the source, short ones included. */
  get clips(): StoredClip[] {
    return this.#done.flatMap(({ clips }) => clips);
  }

  /** Decodes the next excerpt, and tells whether it holds a window. */
  async advance(onFrames: (count: number) => void): Promise<boolean> {
    const [excerpt] = this.waiting.splice(0, 1);
    const decoded = await this.cache.decode(this.scanned, excerpt.request, excerpt.frames, onFrames);
    const clips = await this.#clipsOf(decoded, excerpt.request.range?.[0] ?? 0);
    this.#done.push({ ...excerpt, clips });
    this.#done.sort((a, b) => a.number - b.number);
    const { window } = this.settings;
    if (this.finished && longestOf(this.clips) < window) {
      throw tooShort(
        this.scanned.source.path,
        longestOf(this.clips),
        window,
        this.clips.length > 1 ? "scene" : undefined,
      );
    }
    return longestOf(clips) >= window;
  }

  /** For a source that is the whole dataset. */
  splitByTime(): Splits {
    if (this.finished) return splitByTime(this.clips, this.settings.window);
    return mapSplits((split) => this.#done.flatMap((excerpt) => (excerpt.split === split ? excerpt.clips : [])));
  }

  async #clipsOf({ file, frames, cuts }: Decoded, first: number): Promise<StoredClip[]> {
    const { source, info } = this.scanned;
    const clip: StoredClip = {
      source: source.path,
      frames,
      label: 0,
      native: { width: info.width, height: info.height },
      first,
      step: 1,
      pixels: { kind: "decoded", file, offset: -first },
    };
    // A dataset's own frame folders are clips by its authors' word, but the frames of a film are not.
    const isGiven = source.kind === "frames" && (source.annotated || source.split);
    const starts = [0, ...(this.settings.cuts === false || isGiven ? [] : cuts)];
    const whole = source.kind === "frames" ? await this.#withFilesBeside(clip) : clip;
    const scenes = starts.map((start, i) => sliceClip(whole, start, starts[i + 1] ?? frames));
    return source.kind === "frames" ? scenes.map((scene) => retime(scene, undefined, this.settings)) : scenes;
  }

  /** Adds a frame folder's flows and annotations, and reads those that are wanted, so that a bad one shows now. */
  async #withFilesBeside(clip: StoredClip): Promise<StoredClip> {
    const { source, files } = this.scanned;
    const beside = { kind: "folder", folder: source.path } as const;
    const flows = files.length > 1 && files.slice(0, -1).every(flowFileOf) ? beside : undefined;
    const checked = flows && this.settings.flows ? files.slice(clip.first, clip.first + clip.frames) : [];
    for (const file of checked.flatMap((frame) => flowFileOf(frame) ?? [])) await readFlow(file);
    const annotations = source.annotated ? beside : undefined;
    // CADDY's lists, which alone have done flags, say how many of the frames count.
    const listed = annotations && (await readFolderAnnotations(source.path)).dones?.length;
    return sliceClip({ ...clip, flows, annotations }, 0, (listed ?? files.length) - clip.first);
  }
}

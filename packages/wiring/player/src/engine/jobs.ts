// What a model can be asked, and how it answers. All of it is plain data, so that it can cross to a worker or a server.
import type { TaskOptions } from "@reverie/base";
import type { ActionMotion } from "@reverie/caddy";
import type { PredictorInput } from "@reverie/contracts";
import type { Frame } from "@reverie/media/frames";
import { z } from "zod";

const MOST_FRAMES = 1024;
const MOST_POINTS = 64;
const MOST_CLIPS = 16;
const LONGEST_PROMPT = 1000;
const MOST_SECONDS = 60;

const side = z.int().positive();
const frame: z.ZodType<Frame> = z
  .object({ width: side, height: side, data: z.instanceof(Uint8Array) })
  .refine(({ width, height, data }) => data.length === width * height * 3, "expected three bytes for each pixel");
const frames = z.array(frame).min(1).max(MOST_FRAMES).readonly();
const seed = z.int();
const point = z.object({ x: z.number(), y: z.number() });
const moves = z
  .array(point.extend({ dx: z.number(), dy: z.number() }))
  .max(MOST_POINTS)
  .readonly();
/** A file of codes of sound. Its name tells the format, and stands in messages. */
const codes = z.object({ name: z.string(), bytes: z.instanceof(Uint8Array) });
const samples = z
  .instanceof(Uint8Array)
  .refine(({ length }) => length % 4 === 0, "expected the bytes of float32 samples");

/** Frames have the model's size, and places are in its pixels. */
export const Job = z.discriminatedUnion("task", [
  z.object({ task: z.literal("open") }),
  z.object({ task: z.literal("close") }),
  z.object({ task: z.literal("continue"), opening: frames, frames: z.int().positive().max(MOST_FRAMES), seed }),
  z.object({ task: z.literal("tokens"), frames }),
  z.object({ task: z.literal("reset"), opening: frames.optional(), seed }),
  z.object({ task: z.literal("act"), action: z.int() }),
  z.object({ task: z.literal("push"), moves }),
  z.object({ task: z.literal("move"), frame, moves }),
  z.object({ task: z.literal("segment"), frame, point, seed }),
  z.object({ task: z.literal("track"), frames, points: z.array(point).min(1).max(MOST_POINTS).readonly(), seed }),
  z.object({
    task: z.literal("prompt"),
    prompt: z.string().max(LONGEST_PROMPT),
    count: z.int().min(1).max(MOST_CLIPS),
    seed,
  }),
  z.object({ task: z.literal("encode"), rate: z.int(), samples }),
  z.object({ task: z.literal("decode"), codes }),
  z.object({
    task: z.literal("compose"),
    seconds: z.number().positive().max(MOST_SECONDS),
    seed,
    opening: codes.optional(),
  }),
]);
export type Job = z.output<typeof Job>;
export type Task = Job["task"];

export type Direction = "up" | "down" | "left" | "right";

export interface ModelInfo {
  readonly kind: string;
  readonly step?: number;
  readonly input: PredictorInput;
  /** Where it runs, such as "WebGPU" or "WASM, 2 threads". */
  readonly device: string;
  /** Of a tokenizer: the frames and pixels that one position stands for, and the size of each codebook. */
  readonly stride?: readonly number[];
  readonly codebooks?: readonly number[];
  /** Of a model that is played: how many actions it has, and what each does in pixels a frame. */
  readonly actions?: number;
  readonly motions?: readonly ActionMotion[];
  /** The action, counted from 1, whose motion matches each direction, and the one that stands still. */
  readonly arrows?: Readonly<Partial<Record<Direction | "rest", number>>>;
  /** How many openings its folder holds. */
  readonly openings?: number;
  /** Of a model that is pushed: about the fastest motion that it has seen, in pixels a frame. */
  readonly largestMove?: number;
  /** Of a model that takes prompts: its words, and some of its training captions. */
  readonly words?: readonly string[];
  readonly prompts?: readonly string[];
  /** Of a model of sound: samples and bits a second, and whether it has a prior. Its frames are spectrograms. */
  readonly rate?: number;
  readonly bitRate?: number;
  readonly composes?: boolean;
}

/** A part of an answer. Each task fills the fields that it has. */
export interface Piece {
  readonly frames: readonly Frame[];
  readonly info?: ModelInfo;
  /** For each frame, a picture of its codes or latents, with one pixel for each position. */
  readonly maps?: readonly Frame[];
  /** For each frame, its codes as [h, w, M]. */
  readonly codes?: readonly (readonly number[])[];
  /** The sentence that a clip was made from. */
  readonly caption?: string;
  /** A sound as a WAV file, with its length, the file of codes that it was decoded from, and its fidelity in dB. */
  readonly wav?: Uint8Array;
  readonly seconds?: number;
  readonly file?: Uint8Array;
  readonly snr?: number;
  /** [H, W], 1 inside a segment. */
  readonly mask?: Uint8Array;
  /** Where the tracked points are in the next frame. */
  readonly points?: readonly { readonly x: number; readonly y: number; readonly occluded: boolean }[];
}

export const Call = z.object({
  /** The model's folder. */
  model: z.string(),
  /** Calls of one session share a loaded model and its state. */
  session: z.string().max(64),
  job: Job,
});
export type Call = z.output<typeof Call>;

/** Does jobs: in this thread, in a worker, or across a network. */
export type Engine = (call: Call, options?: TaskOptions) => AsyncIterable<Piece>;

export type JobOf = { [T in Task]: Extract<Job, { task: T }> };
export type Tasks = { [T in Task]?: (job: JobOf[T], options: TaskOptions) => AsyncIterable<Piece> };

/** A loaded model, as the engine sees it. */
export interface Loaded {
  readonly info: Omit<ModelInfo, "kind" | "step" | "device">;
  readonly tasks: Tasks;
  dispose(): Promise<void>;
}

export type Loader = (folder: string, options: TaskOptions) => Promise<Loaded>;

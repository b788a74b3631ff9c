/** A place in a command's JSON. An object picks the row of a list that has its fields. */
export type Path = readonly (string | Readonly<Record<string, string>>)[];

export interface Figure {
  readonly name: string;
  readonly at: Path;
  /** A trivial method's score, or what chance gives. */
  readonly baseline?: Path | number;
  /** The range to reach. `shareOfBaseline` bounds the figure over its baseline instead. */
  readonly target: { readonly least?: number; readonly most?: number; readonly shareOfBaseline?: true };
}

export interface Measurement {
  /** The folder under checkpoints/. */
  readonly model: string;
  /** `reverie` or a script of bench/dist, and its arguments. MODEL is the model, and OUT an empty folder. */
  readonly command: string;
  readonly figures: readonly Figure[];
}

const HALF = { most: 0.5, shareOfBaseline: true } as const;
const zwm = (task: string, limit: number): string =>
  `reverie zwm eval --model MODEL --data synth:layers --task ${task} --limit ${limit}`;

/** The model's score and its baseline, as two columns of one row. */
const inRow = (row: Path, score: string, baseline: string): Pick<Figure, "at" | "baseline"> => ({
  at: [...row, score],
  baseline: [...row, baseline],
});

const BALLS: Figure = {
  name: "pixels off, 8 frames ahead",
  at: ["model", "pixels"],
  baseline: ["repeated", "pixels"],
  target: HALF,
};

const dragged = (name: string, score: string, target: Figure["target"]): Figure => ({
  name,
  at: ["dragged", score],
  baseline: ["uncontrolled", score],
  target,
});

const captioned = (of: string, least: number): Figure => ({
  name: `all three right, ${of}`,
  at: ["checker", { of }, "right"],
  baseline: ["checker", { of: "ignoring the text" }, "right"],
  target: { least },
});

const prompted = (table: string, of: string, score: string, ignoring: string, least: number): Figure => ({
  name: `${of}, ${score}`,
  at: [table, { of }, score],
  baseline: [table, { of: `${of}, ignoring the ${ignoring}` }, score],
  target: { least },
});

export const MEASUREMENTS: readonly Measurement[] = [
  { model: "videogpt", command: "balls.js MODEL", figures: [BALLS] },
  { model: "river", command: "balls.js MODEL", figures: [BALLS] },
  {
    model: "yoda",
    command: "pucks.js MODEL",
    figures: [
      dragged("cosine with the drag", "cosine", { least: 0.8 }),
      dragged("distance over the drag's", "distanceRatio", { least: 0.5, most: 1.5 }),
      dragged("pixels that untouched pucks move", "untouchedPixels", { most: 1 }),
    ],
  },
  {
    model: "caddy",
    command: "reverie caddy eval --model MODEL --data synth:walker --out OUT",
    figures: [
      {
        name: "hidden actions found",
        ...inRow(["actions"], "labelAccuracy", "labelAccuracyOfCommonest"),
        target: { least: 0.85 },
      },
    ],
  },
  {
    model: "zwm",
    command: zwm("factual", 256),
    figures: [{ name: "error, 90% hidden", ...inRow([], "error", "copyError"), target: HALF }],
  },
  {
    model: "zwm",
    command: zwm("flow", 60),
    figures: [
      { name: "end-point error", ...inRow(["endPointError", { group: "all" }], "pixels", "noMotion"), target: HALF },
    ],
  },
  {
    model: "zwm",
    command: zwm("segments", 40),
    figures: [{ name: "IoU", ...inRow(["segments", { group: "all" }], "IoU", "discIoU"), target: { least: 0.6 } }],
  },
  {
    model: "zwm",
    command: zwm("depth", 30),
    figures: [
      {
        name: "nearer point, %",
        ...inRow(["nearerPoint", { group: "all" }], "accuracy", "constantAnswer"),
        target: { least: 80 },
      },
    ],
  },
  {
    model: "text2video",
    command: "reverie text2video eval --model MODEL --data synth:shapes --seed 1",
    figures: [captioned("trained captions", 0.9), captioned("held-out captions", 0.75)],
  },
  {
    model: "emu3",
    command: "reverie emu3 eval --model MODEL --data synth:shapes",
    figures: [
      prompted("drawing", "images", "right", "text", 0.9),
      prompted("drawing", "videos", "motion", "text", 0.75),
      prompted("answering", "answers", "right", "image", 0.9),
    ],
  },
  {
    model: "jukebox",
    command: "reverie jukebox eval --model MODEL --data synth:tunes",
    figures: [
      {
        name: "notes in the genre's scale",
        ...inRow(["scales", { source: "bottom" }], "inScale", "chance"),
        target: { least: 0.8 },
      },
    ],
  },
];

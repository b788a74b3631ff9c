import { alone, InputError, isLeader } from "@reverie/base";
import { openSounds, type SoundOptions, type Split } from "@reverie/datasets";
import { CODES_PER_SECOND } from "../config.js";
import type { SpeechVqVae } from "../speech.js";
import { Observer } from "./observe.js";
import { writeEvaluationPlots } from "./plots/evaluation.js";
import { requirePlotFolder } from "./plots/write.js";
import { fitBaselines, type SpeechScores, scoreWindows } from "./scores.js";

export interface EvaluateOptions extends Omit<SoundOptions, "rate"> {
  readonly data: string;
  /** Default "test". */
  readonly split?: Split;
  /** Score at most this many windows, spread evenly. */
  readonly limit?: number;
  /** A folder to draw plots into. */
  readonly plots?: string;
  /** The model's run folder, whose curves join the plots. */
  readonly run?: string;
}

export interface SpeechEvaluation extends SpeechScores {
  /** What the codes take. */
  readonly bitsPerSecond: number;
  /** The page that shows the plots. */
  readonly plots?: string;
  readonly protocol: {
    readonly data: string;
    readonly split: Split;
    readonly windows: number;
    readonly windowSeconds: number;
  };
}

/** Scores on windows laid end to end over a split, beside baselines that are fitted on the training split. */
export async function evaluateSpeech(model: SpeechVqVae, options: EvaluateOptions): Promise<SpeechEvaluation> {
  const { split = "test", limit, plots, onNote } = options;
  if (plots !== undefined && isLeader()) await requirePlotFolder(plots);
  const data = await openSounds(options.data, { ...options, rate: model.rate });
  if (data.splits.train.length === 0) {
    throw new InputError(`${data.path}: has no training split to fit the baselines on; add recordings to it`);
  }
  const observer = new Observer(model);
  try {
    const windows = data.windows(split, { samples: observer.samples, limit });
    const { scores, aligned } = await scoreWindows(observer, windows, await fitBaselines(model, data), options);
    const strangers = new Set(
      aligned.flatMap(({ speaker }) => (speaker && !model.speakers.includes(speaker) ? speaker : [])),
    );
    if (model.speakers.length > 0 && strangers.size > 0) {
      onNote?.(`the model does not know ${[...strangers].join(", ")}, so it decodes them in its unnamed voice`);
    }
    if (!scores.alignment)
      onNote?.("no recording has a .TextGrid beside it, so the codes are not scored against phones");
    const subject = { model, data, split, observer, aligned, scores };
    const draws = plots !== undefined && isLeader();
    return {
      ...scores,
      bitsPerSecond: CODES_PER_SECOND * model.codebooks.reduce((bits, size) => bits + Math.log2(size), 0),
      plots: draws ? await alone(() => writeEvaluationPlots(plots, subject, options)) : undefined,
      protocol: { data: data.path, split, windows: windows.length, windowSeconds: observer.samples / model.rate },
    };
  } finally {
    await observer.dispose();
  }
}

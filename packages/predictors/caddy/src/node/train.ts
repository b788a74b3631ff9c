import { InputError, mergeSettings, parseSettings, type SettingsLayer } from "@reverie/base";
import { isModelFolder, loadWeights, openCheckpoint, readModelConfig, weightsOf } from "@reverie/checkpoint";
import { type Dataset, openDataset } from "@reverie/datasets";
import { openPerceptualLoss } from "@reverie/losses";
import { type Frame, parseFootage, type Size } from "@reverie/media";
import { randomKey, variablesOf } from "@reverie/tensor";
import type { TokenizerTrainOptions } from "@reverie/tokenize";
import { changesOf, type TrainResult } from "@reverie/train";
import { checkRun, train } from "@reverie/train/node";
import { Caddy } from "../caddy.js";
import { CaddyConfig } from "../config.js";
import type { ActionMotion } from "../extras.js";
import { FigureNetwork } from "../figure/network.js";
import { longestClip, weightsFor } from "../objective.js";
import { PaperNetwork } from "../paper/network.js";
import { findBackground } from "../tracking/background.js";
import { type ClipShape, listWindows, readClips, sampleFrames, spanOf } from "./clips.js";
import { monitor } from "./monitor.js";
import { figureLearning, type Learning, paperLearning } from "./objectives.js";
import { CaddyPreset, readCaddyPreset } from "./presets.js";
import { OPENINGS, surveyFootage } from "./survey.js";

/** The share of a timed run that decoding its footage may take. */
const PREPARATION = 0.15;
const SAMPLED_FRAMES = 192;

export type CaddyTrainOptions = TokenizerTrainOptions;

export interface CaddyTrainResult extends TrainResult {
  readonly model: Caddy;
  /** How often the footage has each action, and what motion it causes. */
  readonly actions: readonly ActionMotion[];
}

async function openInitial(init: string, options: CaddyTrainOptions): Promise<Caddy> {
  return (await isModelFolder(init, options))
    ? Caddy.load(init, options)
    : Caddy.import(await openCheckpoint(init, options));
}

/** Fine-tuning keeps the model's settings, and takes from a preset only how to train. */
async function presetOf(options: CaddyTrainOptions, initial?: Caddy): Promise<CaddyPreset> {
  const named = await readCaddyPreset(options.config ?? (initial?.config.network.kind === "paper" ? "small" : "tiny"));
  const { evaluation, ...kept } = initial?.config ?? {};
  const base: SettingsLayer = { value: { evaluation, ...named.value, ...kept }, source: named.source };
  const size = { value: { size: parseFootage(options).size }, source: "--size" };
  const { value, source } = mergeSettings(base, size, changesOf(options));
  return parseSettings(CaddyPreset, value, source);
}

function openFootage(
  preset: CaddyPreset,
  shape: ClipShape,
  options: CaddyTrainOptions,
  initial?: Caddy,
): Promise<Dataset> {
  const { data, size, evaluation } = preset;
  const { minutes, budgetSeconds = minutes && minutes * 60 * PREPARATION } = options;
  const { crop = data.crop, fit = data.fit, filter = data.filter, fractions = data.fractions } = options;
  const { fps = initial?.input.fps } = options;
  // The original's held-out clips are thinned already, and so are shorter than a training clip.
  const window = Math.min(spanOf(shape), spanOf(evaluation));
  return openDataset(options.data, { ...options, size, crop, fit, filter, fps, fractions, budgetSeconds, window });
}

/** A timed run may have decoded more footage by the time it resumes, and must not measure another window in that. */
async function windowSoFar({ out, resume, resumeStep }: CaddyTrainOptions): Promise<Size | undefined> {
  if (!((resume || resumeStep !== undefined) && (await isModelFolder(out)))) return undefined;
  // Not the weights, which may be damaged, and which a resume writes anew from its checkpoint.
  const { network } = parseSettings(CaddyConfig, (await readModelConfig(out)).settings, out);
  return network.kind === "figure" ? network.window : undefined;
}

/** Fine-tuning keeps what was learned. The figure network's scene and actions are the new footage's. */
function takeWeights(network: Caddy["network"], initial: Caddy, { init = "" }: CaddyTrainOptions): Promise<void> {
  const learned = (from: Caddy["network"]) => variablesOf(from instanceof FigureNetwork ? from.learned() : from);
  return loadWeights(learned(network), { location: init, weights: weightsOf(learned(initial.network)) });
}

/** Trains CADDY on unlabelled footage, into the run folder `out`. */
export async function trainCaddy(given: CaddyTrainOptions): Promise<CaddyTrainResult> {
  const options = { ...given, startedAt: given.startedAt ?? Date.now() };
  await checkRun(options);
  const initial = options.init === undefined ? undefined : await openInitial(options.init, options);
  const preset = await presetOf(options, initial);
  const { data, loss, schedule, training, ...settings } = preset;
  const shape = { frames: longestClip(schedule), skip: data.skip };
  const wantsPerceptual = [false, true].some((phase) => weightsFor(loss, phase).perceptual > 0);
  const perceptual = wantsPerceptual ? await openPerceptualLoss(loss.network, options) : undefined;
  const dataset = await openFootage(preset, shape, options, initial);
  try {
    if (listWindows(dataset, "train", shape, 1).length === 0) {
      throw new InputError(
        `${dataset.path}: no training clip has ${spanOf(shape)} frames; add footage, or lower schedule.frames`,
      );
    }
    const samples = await sampleFrames(dataset, "train", SAMPLED_FRAMES);
    const background = findBackground(samples);
    const key = randomKey(options.seed ?? 0).fold("weights");

    const run = async <Batch>(
      network: Caddy["network"],
      { openings, shares }: { openings: Frame[][]; shares?: number[] },
      learning: Learning<Batch>,
    ) => {
      const model = new Caddy(settings, network);
      model.openings = openings;
      model.preprocessing = { ...dataset.preprocessing, fps: dataset.fps / (data.skip + 1) };
      const recipe = {
        title: "CADDY",
        model: model.network,
        settings: training,
        identity: { model: model.config, loss, schedule, data: { ...data, fingerprint: dataset.fingerprint } },
        ...learning,
        ...(await monitor(model, dataset, background, shape, shares)),
      };
      if (initial) await takeWeights(network, initial, options);
      return { ...(await train(recipe, { ...options, init: initial && network })), model, actions: model.motions };
    };

    if (settings.network.kind === "figure") {
      const window = settings.network.window ?? (await windowSoFar(options));
      const survey = await surveyFootage(dataset, {
        ...options,
        background,
        samples,
        shape,
        window,
        actions: settings.actions,
      });
      settings.network.window = survey.window;
      const network = new FigureNetwork(settings.network, settings.size, settings.actions, key);
      network.setScene(survey);
      return await run(network, survey, figureLearning(network, survey, preset, perceptual));
    }
    const network = new PaperNetwork(settings.network, settings.size, settings.actions, key);
    const opening = { frames: network.stack, skip: data.skip };
    const openings = await readClips(dataset, listWindows(dataset, "train", opening, OPENINGS), opening);
    return await run(network, { openings }, paperLearning(network, dataset, preset, perceptual));
  } finally {
    await dataset.dispose();
  }
}

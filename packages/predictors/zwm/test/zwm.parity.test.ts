import { openSafetensors, readArrays } from "@reverie/checkpoint";
import { clipsToTensor, type Frame } from "@reverie/media";
import { compile, concat, tensor, valueAndGrad, variablesOf } from "@reverie/tensor";
import { createTrainStep } from "@reverie/train";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { named, openCase } from "../../../../test/support/golden.js";
import { golden, missing } from "../../../../test/support/shared.js";
import { activations, chooseVisible, factual, flow, hypothetical, type Look, picture, Zwm } from "../src/index.js";
import { zwmLoss } from "../src/loss.js";
import { MaskedNetwork } from "../src/network/masked.js";
import { tapVidScores } from "../src/node/benchmarks/tapvid-metrics.js";
import { cutPairs } from "../src/node/pairs.js";
import { movedPatches } from "../src/prompts/hypothetical.js";
import { withHoles } from "../src/prompts/predict.js";
import { readZwmPreset } from "./support.js";

describe.skipIf(missing(golden("zwm")))("ZWM against the original", () => {
  let model: Zwm;
  beforeAll(async () => {
    model = await Zwm.load(golden("zwm/model.pt"));
  });
  afterAll(() => model.dispose());

  async function openFile(name: string) {
    const arrays = await readArrays((await openSafetensors(golden("zwm", name))).arrays);
    const array = (key: string) => arrays.get(key) ?? expect.fail(`no array named ${key}`);
    const frames = (key: string): Frame[] => {
      const { bytes, shape } = array(key);
      const [height, width] = shape.slice(-3);
      const length = 3 * width * height;
      return Array.from({ length: bytes.length / length }, (_, i) => ({
        width,
        height,
        data: bytes.slice(i * length, (i + 1) * length),
      }));
    };
    return { ...(await openCase(golden("zwm", name))), frames, numbers: (key: string) => [...array(key).doubles()] };
  }

  function expectPixels(found: readonly Frame[], wanted: readonly Frame[], slack: number) {
    expect(found.map(({ data }) => data.length)).toEqual(wanted.map(({ data }) => data.length));
    const errors = found.flatMap(({ data }, i) =>
      Array.from(data, (value, at) => Math.abs(value - wanted[i].data[at])),
    );
    expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThanOrEqual(slack);
  }

  /** The golden batch as training sees it: whole frames, and the patches that are left visible. */
  async function trainingBatch() {
    const { frames, get } = await openFile("case.safetensors");
    const [pictures, positions] = [frames("frames"), get("pos")];
    const [batch, slots] = positions.shape;
    const video = clipsToTensor(Array.from({ length: batch }, (_, i) => pictures.slice(2 * i, 2 * i + 2)));
    const visible = positions.slice(1, slots / 2, slots - get("target").shape[1]).sub(slots / 2);
    return { ...cutPairs({ video, gap: tensor(Array(batch).fill(10)) }, model.config), visible };
  }

  test("activations and output, for slots in any order", async () => {
    const { get, matches } = await openFile("case.safetensors");
    const { network } = model;
    if (!(network instanceof MaskedNetwork)) return expect.fail("not the paper's network");
    const results = await compile(() => {
      const slots = { patches: get("seq"), positions: get("pos"), mask: get("mask") };
      const taps = { activations: [], attention: [] };
      const [output, embedded, [block]] = [network.forward(slots, taps), network.embed(slots), network.transformer.h];
      const attended = block.attend(block.ln_1.forward(embedded));
      return {
        "act.embed": embedded,
        "act.block_first.ln_1": block.ln_1.forward(embedded),
        "act.block_first.attn": attended,
        "act.block_first.mlp": block.feed(block.ln_2.forward(embedded.add(attended))),
        "act.block_first": taps.activations[0],
        "act.block_last": taps.activations.at(-1),
        "act.ln_f": network.transformer.forward(embedded),
        output,
        pred: output.slice(1, -get("pred").shape[1]),
      };
    })();
    await matches(results);
  });

  test("loss and gradients, from the frames", async () => {
    const { matches, under } = await openFile("case.safetensors");
    const { visible, ...pair } = await trainingBatch();
    const { value, grads } = await compile(() => valueAndGrad(() => zwmLoss(model, pair, visible))(model.network))();
    const norm = concat(
      [...grads.values()].map((grad) => grad.reshape([-1])),
      0,
    )
      .square()
      .sum()
      .sqrt();
    await matches({ loss: value, grad_norm: norm, ...named("grad.", under("grad."), grads) });
  });

  test("one step of the published preset's optimizer", async () => {
    const { under, numbers } = await openFile("case.safetensors");
    const own = await Zwm.load(golden("zwm/model.pt"));
    const { training } = await readZwmPreset("170m");
    const step = createTrainStep({
      model: own.network,
      settings: { ...training, accumulate: 1, warmup: 0, schedule: "constant" },
      objectives: [
        {
          loss: ({ visible, ...pair }: Awaited<ReturnType<typeof trainingBatch>>) => ({
            loss: zwmLoss(own, pair, visible),
          }),
        },
      ],
    });
    await step([await trainingBatch()]);
    expect(under("step.").length).toBeGreaterThan(0);
    for (const name of under("step.")) {
      const found = (await variablesOf(own.network).get(name)?.floats()) ?? [];
      expect(Math.max(...numbers(`step.${name}`).map((value, i) => Math.abs(value - found[i]))), name).toBeLessThan(
        1e-6,
      );
    }
  });

  test("visible patches, as NumPy draws them", async () => {
    const { numbers } = await openFile("procedures.safetensors");
    const full = { resolution: 256, patchSize: 8, maskRatio: 0.9 };
    expect(chooseVisible(full, { seed: 1110 })).toEqual(numbers("rng.visible_1024_seed_1110"));
    expect([1110, 1111].flatMap((seed) => chooseVisible(model.config, { seed }))).toEqual(numbers("flow.visible"));
  });

  test("factual prediction", async () => {
    const { frames, numbers, matches } = await openFile("procedures.safetensors");
    const { prediction } = await factual(model, frames("frame0")[0], frames("frame1")[0], {
      seed: numbers("factual.seed")[0],
    });
    const { first, second, visible } = prediction.prompt;
    expect(visible).toEqual(numbers("factual.visible"));
    expectPixels([first, second], [...frames("factual.frame0_cropped"), ...frames("factual.frame1_cropped")], 0);
    await matches({ "factual.pred": tensor(withHoles(prediction)).rearrange("(p c) -> c p", { c: 3 }) });
    for (const kind of ["holes", "filled", "raw"] as const)
      expectPixels([picture(prediction, kind)], frames(`factual.image_${kind}`), 1);
  });

  test("hypothetical prediction", async () => {
    const { frames, numbers, matches } = await openFile("procedures.safetensors");
    const ends = numbers("hypothetical.moves");
    const at = (i: number) => ({ x: ends[i], y: ends[i + 1] });
    const moves = Array.from({ length: ends.length / 4 }, (_, i) => ({ from: at(4 * i), to: at(4 * i + 2) }));
    const original = { centred: false, steady: false };
    expect(movedPatches(moves, model.config, original).flat()).toEqual(numbers("hypothetical.patch_pairs"));
    // The original's moves are in the model's pixels, so they go with the frame as the model sees it.
    const prediction = await hypothetical(model, frames("factual.frame0_cropped")[0], moves, original);
    const { resolution, patchSize } = model.config;
    const lengths = { y: patchSize, j: resolution / patchSize, x: 3 * patchSize };
    await matches({ "hypothetical.output": tensor(prediction.values).rearrange("(i y j x) -> i j y x", lengths) });
    expectPixels([picture(prediction)], frames("hypothetical.image"), 1);
  });

  test("activations of one image", async () => {
    const { frames, matches } = await openFile("procedures.safetensors");
    await matches({ "single.activations": await activations(model, frames("frame0")[0]) });
  });

  test("flow, at every zoom", async () => {
    const { frames, numbers, matches, get } = await openFile("procedures.safetensors");
    const [[from], [to]] = [frames("frame0"), frames("frame1")];
    const [x, y, targetX, targetY] = numbers("flow.points").map(
      (share, i) => share * (i % 2 ? from.height : from.width),
    );
    const looks: Look[] = [];
    const settings = { masks: get("flow.visible").shape[0], zooms: get("flow.peak").shape[0] - 1 };
    const [end] = await flow(model, from, to, [{ x, y }], {
      recipe: "published",
      ...settings,
      onLook: (look) => looks.push(look),
    });
    expectPixels(
      looks.map(({ first }) => first),
      frames("flow.frame0"),
      0,
    );
    expectPixels(
      looks.map(({ perturbed }) => perturbed),
      frames("flow.frame0_perturbed"),
      0,
    );
    expectPixels(
      looks.map(({ second }) => second),
      frames("flow.frame1"),
      0,
    );
    expect(looks.flatMap(({ peak }) => [peak.x, peak.y])).toEqual(numbers("flow.peak"));
    await matches({
      "flow.heatmap": concat(
        looks.map(({ heat }) => tensor(heat.data)),
        0,
      ),
      "flow.final": tensor([end.x, end.y]),
      "flow.final_256": tensor([(256 * end.x) / to.width, (256 * end.y) / to.height]),
      "flow.epe": tensor([Math.hypot(end.x - targetX, end.y - targetY)]),
      "flow.occ_metric": tensor([end.score]),
    });
  });

  test("TAP-Vid's metrics", async () => {
    const { numbers } = await openFile("procedures.safetensors");
    const names = ["query_frame", "gt_tracks", "pred_tracks", "gt_occluded", "pred_occluded", "occ_counts"];
    const [queries, truth, guess, hidden, guessedHidden, [hits, ...misses]] = names.map((name) =>
      numbers(`tapvid.${name}`),
    );
    const length = hidden.length / queries.length;
    const cells = hidden.map((occluded, i) => {
      const [track, time] = [Math.floor(i / length), i % length];
      return {
        video: "only",
        error: Math.hypot(truth[2 * i] - guess[2 * i], truth[2 * i + 1] - guess[2 * i + 1]),
        occluded: occluded > 0,
        predictedOccluded: guessedHidden[i] > 0,
        scored: time !== queries[track] && i >= hidden.indexOf(0, track * length),
      };
    });
    const wanted = ["AD", "MD", "Pct", "AJ", "OA"].map((name) => [
      name,
      expect.closeTo(numbers(`tapvid.${name}`)[0], 5),
    ]);
    expect(tapVidScores(cells)).toEqual({
      ...Object.fromEntries(wanted),
      OF1: (2 * hits) / (2 * hits + misses[0] + misses[1]),
    });
  });
});

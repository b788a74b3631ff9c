import { join } from "node:path";
import type { SettingsLayer } from "@reverie/base";
import { readPreset, readSettings } from "@reverie/base/node";
import { arraysUnder, type Checkpoint, loadWeights, openCheckpoint } from "@reverie/checkpoint";
import { discriminatorLoss, PatchDiscriminator } from "@reverie/losses";
import { openPerceptual, type PerceptualDistance } from "@reverie/metrics";
import { training } from "@reverie/nn";
import { compile, gradients, parametersOf, randomKey, uniform, variablesOf } from "@reverie/tensor";
import { beforeAll, describe, expect, test } from "vitest";
import { cliJson, runCli } from "../../../../test/support/cli.js";
import { asVideo, openCase, TOLERANCE } from "../../../../test/support/golden.js";
import { golden, missing, scratchFolder } from "../../../../test/support/shared.js";
import { Lpips } from "../../../training/metrics/src/networks/lpips.js";
import { detectVqGan, VqGan, vqGanLoss } from "../src/index.js";
import { parseVqGanPreset } from "../src/node/index.js";
import { PRESETS } from "../src/node/presets.js";

const DISCRIMINATOR = "loss.discriminator.";
/** The rounding error of a reconstruction, which is about 5e-6, and how many draws of it are tried. */
const ROUNDING = { size: 5e-6, draws: 100 };

function modelSettings(layer) {
  const { loss, data, training, ...settings } = parseVqGanPreset(layer);
  return settings;
}

/** The gradients of `loss` that a case stores under `prefix`, for those parameters that `owner` has. */
function slopes(loss, owner, stored, prefix) {
  const parameters = parametersOf(owner);
  const names = stored.under(prefix).filter((name) => !name.startsWith(DISCRIMINATOR));
  expect(names.length, prefix).toBeGreaterThan(0);
  const found = gradients(
    loss,
    names.map((name) => parameters.get(name.replace(/^quantize\./, "quantizer."))),
  );
  return Object.fromEntries(names.map((name, i) => [prefix + name, found[i]]));
}

async function evaluate(trace) {
  const run = compile(trace, { weights: "changing" });
  return run().finally(run.dispose);
}

describe.skipIf(missing(golden("vqgan")))("a full checkpoint", () => {
  const path = golden("vqgan", "last.ckpt");
  let checkpoint: Checkpoint;
  let config: SettingsLayer;
  let model: VqGan;
  let stored: Awaited<ReturnType<typeof openCase>>;
  let lpips: PerceptualDistance;
  beforeAll(async () => {
    checkpoint = await openCheckpoint(path);
    config = await readSettings(golden("vqgan", "config.yaml"));
    model = await VqGan.import(checkpoint, { settings: modelSettings(config) });
    stored = await openCase(golden("vqgan", "case.safetensors"));
    lpips = await openPerceptual(path);
  });

  test("is detected, and its shapes say all that its YAML does", async () => {
    expect(detectVqGan(checkpoint)).toBe(true);
    expect(await (await VqGan.load(path)).identity()).toBe(await model.identity());
  });

  test("latents, codes and reconstruction", async () => {
    const video = asVideo(stored.get("images"));
    const codes = await model.encode(video);
    await stored.matches({
      latents: await model.encodeLatents(video),
      codes,
      quantized: model.network.lookUp(codes),
      reconstruction: await model.decode(codes),
    });
  });

  test("activations", async () => {
    const { encoder, decoder, post_quant_conv } = model.network;
    const vgg = await Lpips.load(checkpoint);
    const found = await evaluate(() => {
      const images = stored.get("images");
      const levels = [encoder.conv_in.forward(images)];
      for (const level of encoder.down) levels.push(level.forward(levels.at(-1)));
      const deep = decoder.conv_in.forward(post_quant_conv.forward(stored.get("quantized")));
      return {
        "act.encoder.down.1.downsample": levels[2],
        "act.encoder.mid.attn_1": encoder.mid.attn_1.forward(encoder.mid.block_1.forward(levels.at(-1))),
        "act.encoder": encoder.forward(images),
        "act.decoder.mid.block_2": decoder.mid.forward(deep),
        "act.vgg.relu5_3": vgg.taps(images).at(-1),
      };
    });
    expect(Object.keys(found)).toHaveLength(stored.under("act.").length);
    await stored.matches(found);
  });

  test("LPIPS, and the loss before the discriminator starts", async () => {
    const perceptual = { network: lpips, weight: parseVqGanPreset(config).loss.perceptual };
    expect(lpips.name).toBe("lpips");
    const found = await evaluate(() => {
      const { loss, metrics, outputs } = vqGanLoss(model, asVideo(stored.get("images")), { perceptual });
      return {
        lpips: lpips.distance(outputs.real, outputs.fake),
        "loss.quant": metrics.quantization,
        "loss.nll": loss.sub(metrics.quantization),
        "loss.generator_before_start": loss,
      };
    });
    await stored.matches(found);
  });

  const folder = scratchFolder();

  test("reverie import reads it, and train fine-tunes it with its own LPIPS, YAML and list of images", async () => {
    const [yaml, imported] = [golden("vqgan", "config.yaml"), join(folder, "imported")];
    expect(await cliJson(["import", path, "--config", yaml, "--out", imported])).toMatchObject({ kind: "vqgan" });
    expect(await (await VqGan.load(imported)).identity()).toBe(await model.identity());
    const flags = [
      "--base",
      yaml,
      "-t",
      "True",
      "--gpus",
      "0,",
      "--data",
      golden("vqgan", "train.txt"),
      "--steps",
      "1",
    ];
    const { status, stderr } = await runCli(["vqgan", "train", "--init", path, ...flags, "--out", join(folder, "run")]);
    expect([status, stderr]).toEqual([0, expect.stringContaining(`the perceptual loss is the LPIPS in ${path}`)]);
  });

  describe.each([
    { statistics: "running", prefix: "", mode: undefined },
    { statistics: "batch", prefix: "train_bn.", mode: training(randomKey(0)) },
  ])("with the discriminator on $statistics statistics", ({ prefix, mode }) => {
    async function openDiscriminator() {
      const network = new PatchDiscriminator(parseVqGanPreset(config).loss.discriminator, randomKey(0));
      const weights = arraysUnder(checkpoint.weights, DISCRIMINATOR);
      await loadWeights(variablesOf(network), { location: path, weights });
      return network;
    }

    // VGG has max pools whose two largest inputs agree to six digits. Rounding picks the one that gets the gradient,
    // in PyTorch too, and that moves it by several tolerances. So some input within rounding of ours must match.
    test("the autoencoder's loss and gradients", async () => {
      const { loss: settings } = parseVqGanPreset(config);
      const adversarial = { network: await openDiscriminator(), weight: settings.adversarial };
      const run = compile(
        (key) => {
          const nudge = (x) =>
            x.add(
              uniform(key, x.shape)
                .sub(0.5)
                .mul(2 * ROUNDING.size),
            );
          const network = { ...lpips, distance: (real, fake) => lpips.distance(real, nudge(fake)) };
          const judges = { perceptual: { network, weight: settings.perceptual }, adversarial };
          const { loss, metrics } = vqGanLoss(model, asVideo(stored.get("images")), judges, undefined, mode);
          return {
            [`${prefix}loss.g`]: metrics.adversarial,
            [`${prefix}loss.d_weight`]: metrics.adaptiveWeight,
            [`${prefix}loss.generator`]: loss,
            ...slopes(loss, model.network, stored, `${prefix}grad.`),
          };
        },
        { weights: "changing" },
      );
      let found = {};
      for (let draw = 0; draw < ROUNDING.draws; draw++) {
        found = await run(randomKey(draw));
        const errors = await Promise.all(Object.entries(found).map(([name, value]) => stored.error(name, value)));
        if (Math.max(...errors) <= TOLERANCE) break;
      }
      await run.dispose();
      await stored.matches(found);
    });

    test("the discriminator's logits, loss, gradients and statistics", async () => {
      const network = await openDiscriminator();
      const found = await evaluate(() => {
        const [real, fake] = ["images", "reconstruction"].map((name) => network.forward(stored.get(name), mode));
        const loss = discriminatorLoss(real, fake, parseVqGanPreset(config).loss.kind);
        return {
          [`${prefix}logits_real`]: real,
          [`${prefix}logits_fake`]: fake,
          [`${prefix}loss.discriminator`]: loss,
          ...(!mode && { "loss.discriminator_vanilla": discriminatorLoss(real, fake, "vanilla") }),
          ...slopes(loss, network, stored, `${prefix}grad.${DISCRIMINATOR}`),
        };
      });
      const after = `${prefix}after.${DISCRIMINATOR}`;
      const moved = stored.under(after).map((name) => [after + name, variablesOf(network).get(name)]);
      expect(moved.length > 0).toBe(Boolean(mode));
      await stored.matches({ ...found, ...Object.fromEntries(moved) });
    });
  });
});

describe.skipIf(missing(golden("vqgan"))).each(["f8_small", "f8", "f16"])("the preset %s", (name) => {
  const file = (extension) => golden("vqgan", "presets", `${name}.${extension}`);

  test("is RIVER's", async () => {
    expect(modelSettings(await readPreset(PRESETS, name))).toEqual(modelSettings(await readSettings(file("yaml"))));
  });

  test("encodes and decodes as RIVER does", async () => {
    const model = await VqGan.load(file("ckpt"));
    const stored = await openCase(file("case.safetensors"));
    expect(model.config).toEqual(modelSettings(await readSettings(file("yaml"))));
    const { network } = model;
    // One graph for all three, since preparing 70 million weights is most of the time.
    const run = compile((video) => {
      const latents = network.encode(video);
      const { codes, vectors } = network.quantize(latents);
      return { latents, codes, reconstruction: network.decode(vectors) };
    });
    await stored.matches(await run(asVideo(stored.get("images"))).finally(run.dispose));
  });
});

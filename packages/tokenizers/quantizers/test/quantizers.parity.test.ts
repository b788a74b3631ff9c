import { readFileSync } from "node:fs";
import { openSafetensors, readArrays } from "@reverie/checkpoint";
import { compile, gradients, randomKey, tensor } from "@reverie/tensor";
import { describe, expect, test } from "vitest";
import { golden, missing } from "../../../../test/support/shared.js";
import { complexity, type QuantizerSettings } from "../src/index.js";
import { expectClose, variable, withEntries } from "./support.js";

const BEAM = 4;

async function openCase() {
  const arrays = await readArrays((await openSafetensors(golden("quantizers/case.safetensors"))).arrays);
  const array = (name: string) => arrays.get(name) ?? expect.fail(`no array named ${name}`);
  const floats = (name: string) => tensor(array(name).floats(), array(name).shape);
  const quantizerFor = (name: string, settings: QuantizerSettings) => {
    const entries = array(`${name}.codebooks`);
    const [codebooks, size] = entries.shape;
    return withEntries({ ...settings, codebooks, size }, array("x").shape[1], entries.floats());
  };
  return { array, floats, quantizerFor };
}

describe.skipIf(missing(golden("quantizers")))("the original quantizers", () => {
  test.each([
    ["pvq", "", { method: "product" }],
    ["rvq", "", { method: "residual", beam: 1 }],
    ["avq2", "", { method: "additive", beam: BEAM }],
    ["avq4", "corrected_", { method: "additive", beam: BEAM }],
  ] as const)("%s chooses the same entries", async (name, variant, settings) => {
    const { array, floats, quantizerFor } = await openCase();
    const quantizer = quantizerFor(name, settings);
    const { codes, vectors } = quantizer.quantize(floats("x"));
    expect(await codes.ints()).toEqual(array(`${name}.${variant}indices`).ints());
    expectClose(await vectors.floats(), array(`${name}.${variant}recon`).floats());
    expectClose(await quantizer.decode(codes).floats(), array(`${name}.${variant}recon`).floats());
  });

  test("a beam that holds every partial choice finds the optimum", async () => {
    const { array, floats, quantizerFor } = await openCase();
    const { codes } = quantizerFor("avq2", { method: "residual", beam: 256 }).quantize(floats("x"));
    expect(await codes.ints()).toEqual(array("avq2.optimal_indices").ints());
  });

  test("NSVQ gives the same output and gradients", async () => {
    const { array, floats, quantizerFor } = await openCase();
    const quantizer = quantizerFor("rvq", { method: "residual", beam: 1, gradient: "nsvq" });
    const [output, toInput, toEntries] = await compile(() => {
      const x = floats("x");
      const { vectors } = quantizer.quantize(x, randomKey(0).supply({ noise: floats("nsvq.noise") }));
      return [vectors, ...gradients(vectors, [x, variable(quantizer, "embedding.weight")], floats("nsvq.grad_output"))];
    })();
    expectClose(await output.floats(), array("nsvq.output").floats());
    expectClose(await toInput.floats(), array("nsvq.grad_x").floats());
    expectClose(await toEntries.floats(), array("nsvq.grad_codebooks").floats());
  });

  test("the complexity calculator gives the same counts, as published and with every stage", () => {
    const cases = JSON.parse(readFileSync(golden("quantizers/complexity.json"), "utf8"));
    expect(cases.length).toBeGreaterThan(0);
    for (const { dim, entries, stages, beam, single_precision, avq, rvq, pvq } of cases) {
      const settings = { width: dim, codebooks: stages, size: entries, beam, double: !single_precision };
      const [published, all] = [complexity({ ...settings, asPublished: true }), complexity(settings)];
      const originals = [
        ["additive", avq],
        ["residual", rvq],
        ["product", pvq],
      ] as const;
      for (const [method, { wmops, wmops_all_stages = wmops, ...counts }] of originals) {
        expect(published[method]).toEqual({ ...counts, wmops: expect.closeTo(wmops, 9) });
        expect(all[method]?.wmops).toBeCloseTo(wmops_all_stages, 9);
      }
    }
  });
});

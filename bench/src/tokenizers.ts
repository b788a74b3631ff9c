// Trains the default VQ-VAE with each quantizer, at equal bits and for equal time, and scores it on held-out frames.
// node bench/dist/tokenizers.js VIDEO… [--seconds N] [--method NAME]… [--out DIR]
import { join, parse } from "node:path";
import { parseArgs } from "node:util";
import { openDataset } from "@reverie/datasets";
import { evaluateTokenizer, openTokenizerData } from "@reverie/tokenize";
import { trainVqVae } from "@reverie/vqvae/node";

const SIZE = 64;
/** For each position of the latent grid, shared equally by its codebooks. */
const BITS = 10;
const CODEBOOKS = new Map(Object.entries({ vq: 1, residual: 2, product: 2, additive: 2, fsq: 1, lfq: 1 }));

const { values: flags, positionals: videos } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: "string", default: "50" },
    method: { type: "string", multiple: true, default: [...CODEBOOKS.keys()] },
    out: { type: "string", default: "runs/tokenizers" },
  },
});
if (videos.length === 0) throw new Error("name at least one video");

const row = (...cells: (string | number)[]): void => console.log(`| ${cells.join(" | ")} |`);
const COLUMNS = ["Quantizer", "Codes", "Steps", "PSNR", "SSIM", "Bits per pixel", "Codes in use", "Perplexity"];

for (const data of videos) {
  // Decoded ahead, so that the first run does not pay for it.
  await (await openDataset(data, { size: SIZE })).dispose();
  console.log(`\n${parse(data).base}\n`);
  row(...COLUMNS);
  row(...COLUMNS.map(() => "---"));
  for (const method of flags.method) {
    const count = CODEBOOKS.get(method) ?? 1;
    const { model, step } = await trainVqVae({
      data,
      size: SIZE,
      out: join(flags.out, parse(data).name, method),
      force: true,
      minutes: Number(flags.seconds) / 60,
      settings: { quantizer: { method, codebooks: count, bits: BITS / count } },
    });
    const dataset = await openTokenizerData(model, data);
    const { psnr, ssim, bitsPerPixel = 0, codebooks, baseline } = await evaluateTokenizer(model, dataset);
    await Promise.all([dataset.dispose(), model.dispose()]);
    row(
      method,
      `${count} × ${codebooks[0].size}`,
      step,
      psnr.toFixed(2),
      ssim.toFixed(3),
      bitsPerPixel.toFixed(3),
      codebooks.map(({ usage }) => `${Math.floor(100 * usage)}%`).join(", "),
      codebooks.map(({ perplexity }) => Math.round(perplexity)).join(", "),
    );
    if (method === flags.method.at(-1)) {
      row("Still mean frame", "", "", baseline.psnr.toFixed(2), baseline.ssim.toFixed(3), 0, "", "");
    }
  }
}

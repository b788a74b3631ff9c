import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { encodePng, readImage } from "../../../packages/data/media/dist/index.js";
import { cliJson, runCli } from "../../../test/support/cli.js";
import { golden, missing, repository, scratchFolder } from "../../../test/support/shared.js";

const cwd = scratchFolder();
const run = (line: string, ...more: string[]) => cliJson([...line.split(" "), ...more], { cwd });
const sizeOf = async (name: string) => {
  const { width, height } = await readImage(join(cwd, name));
  return [width, height];
};

async function refusal(line: string) {
  const { status, stderr } = await runCli(line.split(" "), { cwd });
  expect(status, stderr).toBe(2);
  return stderr;
}

async function writeShade(name: string, shade: number, width = 16, height = 16) {
  await writeFile(
    join(cwd, name),
    await encodePng({ width, height, data: new Uint8Array(3 * width * height).fill(shade) }),
  );
}

beforeAll(async () => {
  for (const [name, shade] of Object.entries({ dark: 20, light: 200 })) {
    await mkdir(join(cwd, "shades", name), { recursive: true });
    for (let i = 0; i < 8; i++) await writeShade(`shades/${name}/${i}.png`, shade + 4 * i);
  }
  await writeShade("odd.png", 99, 21, 13);
});

describe("vae", () => {
  beforeAll(() => run("vae train --data shades --out vae --config tiny-2d --size 16 --steps 2"));

  test("sample writes a grid and each picture, at the size of training", async () => {
    const bin = join(repository, "apps/images/bin/reverie-vae.js");
    const { files } = await cliJson("sample --model vae --out new.png --count 4".split(" "), { cwd, bin });
    expect(files).toHaveLength(4);
    expect([await sizeOf("new.png"), await sizeOf(files[3])]).toEqual([
      [34, 34],
      [16, 16],
    ]);
  });

  test("morph and edit write a row of pictures", async () => {
    await run("vae morph --model vae --from odd.png --to shades/light/0.png --frames 3 --out morph.png");
    expect(await sizeOf("morph.png")).toEqual([52, 16]);
    await run(
      "vae edit --model vae --from odd.png --with shades/light --without shades/dark --amount -1 --amount 1 --out edit.png",
    );
    expect(await sizeOf("edit.png")).toEqual([34, 16]);
  });

  test("plot names the classes, and maps the plane", async () => {
    const { points } = await run("vae plot --model vae --data shades --split train --limit 6 --out z.svg --map z.png");
    expect(points).toBe(6);
    expect(await readFile(join(cwd, "z.svg"), "utf8")).toMatch(/>dark<.*>light</s);
    expect(await sizeOf("z.png")).toEqual([214, 214]);
  });

  test("a denoiser keeps a picture's size, and is scored beside the noise and a blur", async () => {
    await run("vae train --data shades --out denoiser --config tiny-denoise --size 16 --steps 2");
    await run("vae denoise --model denoiser --from odd.png --out clean.png");
    expect(await sizeOf("clean.png")).toEqual([21, 13]);
    const { denoising } = await run("vae eval --model denoiser --data shades");
    expect(denoising.baselines.blurred).toBeGreaterThan(denoising.baselines.noisy);
  });

  test("mistakes get their remedy, and replace nothing", async () => {
    expect(await refusal("vae morph --model vae --from new.png --to odd.png --out odd.png")).toMatch(
      /replace the input/,
    );
    expect(await sizeOf("odd.png")).toEqual([21, 13]);
    expect(await refusal("vae plot --model vae --data shades --out z.png")).toMatch(/\.svg/);
    expect(await refusal("vae train --data shades --out bad --size 20")).toMatch(/does not divide 20; use 32/);
  });
});

describe("pixelcnn", () => {
  test("trains its tokenizer first, and draws one picture of a class", async () => {
    await run("pixelcnn train --data shades --out prior --size 16 --steps 2 --n_layers 2 --set classCond=true");
    expect(await run("pixelcnn sample --model prior --class light --out drawn.png")).toMatchObject({ frames: 1 });
    expect(await sizeOf("drawn.png")).toEqual([16, 16]);
    expect(await refusal("pixelcnn sample --model prior --class ligth --out drawn.png")).toMatch(/light/);
    expect(await refusal("pixelcnn sample --model prior --from odd.png --out next.gif")).toMatch(/context=1/);
  });

  test.skipIf(missing(golden("vqvae-pixelcnn")))("imports the original's checkpoints", async () => {
    const [prior, tokenizer] = ["LATENT_BLOCK_pixelcnn.pt", "vqvae_data_tiny.pth"].map((name) =>
      golden("vqvae-pixelcnn", name),
    );
    expect(await run("import --out imported", prior, "--tokenizer", tokenizer)).toMatchObject({ kind: "pixelcnn" });
    const bin = join(repository, "apps/images/bin/reverie-pixelcnn.js");
    const { shape } = await cliJson("sample --model imported --count 3 --out codes.npy".split(" "), { cwd, bin });
    expect(shape).toEqual([3, 1, 4, 4, 1]);
  });
});

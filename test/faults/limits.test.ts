// Each limit, with memory and processor time capped by the system: a refusal that came late would be killed instead.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { findFfmpeg } from "../../packages/data/media/dist/index.js";
import { writeClip } from "../support/clip.js";
import { repository, scratchFolder } from "../support/shared.js";

const TRIES_ALL = process.env.REVERIE_FAULTS === "all";
const CAPS = { megabytes: 600, seconds: 20 };
const cwd = scratchFolder();
const write = (name: string, contents: string | Uint8Array) => writeFileSync(join(cwd, name), contents);
const ffmpeg = (line: string) => execFileSync(findFfmpeg(), ["-v", "error", ...line.split(" ")], { cwd });

function capped(...args: string[]) {
  const script = `ulimit -d ${CAPS.megabytes * 1024} && ulimit -t ${CAPS.seconds} && exec "$@"`;
  const env = { ...process.env, REVERIE_DEBUG: "", REVERIE_CACHE: join(cwd, "cache") };
  return spawnSync("sh", ["-c", script, "sh", process.execPath, ...args], { cwd, env, encoding: "utf8" });
}

const reverie = (line: string) => capped(join(repository, "apps/reverie/bin/reverie.js"), ...line.split(" "));

function int64(value: number) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt(value));
  return bytes.toString("latin1");
}

/** A file in torch.save's older format, with one tensor over a storage that holds four floats. */
function torchFile({ claims = 4, shape = [4], strides = [1], also = "" }) {
  const pickle = (body: string) => `\x80\x02${body}.`;
  const tuple = (numbers: number[]) => `(${numbers.map((number) => `L${number}L\n`).join("")}t`;
  const storage = `(Vstorage\nctorch\nFloatStorage\nV0\nVcpu\nL${claims}L\nNtQ`;
  const tensor = `ctorch._utils\n_rebuild_tensor_v2\n(${storage}K\x00${tuple(shape)}${tuple(strides)}\x89}tR`;
  const head = ["\x8a\x0a\x6c\xfc\x9c\x46\xf9\x20\x6a\xa8\x50\x19", "M\xe9\x03", "}Vlittle_endian\n\x88s"];
  const pickles = [...head, `}Vweight\n${tensor}s${also}`, "]V0\na"].map(pickle);
  return Buffer.from(pickles.join("") + int64(claims) + "\0".repeat(16), "latin1");
}

describe.skipIf(process.platform !== "linux")("under a cap on memory and time", () => {
  beforeAll(async () => {
    await writeClip(join(cwd, "clip.mp4"));
    for (const out of ["wide.png", "-c:v rawvideo wide.nut"]) ffmpeg(`-f lavfi -i color=s=16386x2 -frames:v 1 ${out}`);
    write("large.yaml", "width: 8\n");
    truncateSync(join(cwd, "large.yaml"), 2 ** 31);
    write("deep.json", `${'{"a":'.repeat(33)}1${"}".repeat(33)}`);
    write("deeper.yaml", `a: ${"[".repeat(400_000)}`);
    const aliases = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i}, `.repeat(9)}]`);
    write("aliases.yaml", ["a0: &a0 1", ...aliases].join("\n"));
    write("header.safetensors", Buffer.from(`${int64(2 ** 31)}{`, "latin1"));
    truncateSync(join(cwd, "header.safetensors"), 2 ** 31 + 8);
    write("storage.pt", torchFile({ claims: 2 ** 29, shape: [2 ** 29] }));
    write("view.pt", torchFile({ strides: [2 ** 28] }));
    write("overlap.pt", torchFile({ shape: [2 ** 22, 2 ** 22], strides: [0, 0] }));
    write("code.pt", torchFile({ also: "Vextra\ncos\nsystem\n(Vtouch ran\ntRs" }));
  });

  const train = "vqvae train --data clip.mp4 --out out";
  const slower: [string, RegExp][] = [
    [`${train} --config deeper.yaml`, /deeper\.yaml.*32 levels/],
    [`${train} --config aliases.yaml`, /aliases\.yaml.*500,?000/],
    [
      `${train} --size 256 --set data.patch=256 --set training.memoryGb=0.001`,
      /one sample needs .* of memory.*lower the frame size/,
    ],
  ];
  test.each([
    ["data pack wide.png --out out", /wide\.png: its frames are 16386x2, past the limit of 16384 pixels a side/],
    ["data pack wide.nut --out out", /wide\.nut: its frames are 16386x2, past the limit of 16384 pixels a side/],
    ["data pack clip.mp4 --out out --size 16385", /--size.*16384/],
    [`${train} --config large.yaml`, /large\.yaml: .*1 MB/],
    [`${train} --config deep.json`, /deep\.json.*32 levels/],
    ["import header.safetensors --out out", /header\.safetensors: its header is larger than the limit of 100 MB/],
    ["import storage.pt --out out", /storage\.pt: .*storage 0/],
    ["import view.pt --out out", /view\.pt: .*reaches outside its storage/],
    ["import code.pt --out out", /code\.pt: its weights \(weight, …\) are of no known model/],
    [`${train} --set width=100000`, /needs? .* of memory.*width/],
    ["data pack synth:balls --out out --size 16384", /out: needs .* but the disk has .* free; lower --size/],
    ...(TRIES_ALL ? slower : []),
  ])("`%s` is refused", (line, message) => {
    const { status, stderr } = reverie(line);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(readdirSync(cwd).filter((name) => /^(out|ran|\..*)$/.test(name))).toEqual([]);
  });

  test("views that overlap count at their expanded size", () => {
    const library = join(repository, "packages/core/checkpoint/dist/index.js");
    const read = `(await (await import(process.argv[1])).openCheckpoint("overlap.pt")).weights.get("weight").read()`;
    const { stderr } = capped("--input-type=module", "-e", `await ${read}`, library);
    expect(stderr).toMatch(/InputError: overlap\.pt: needs 70\.4 TB of memory/);
  });

  // It writes 1.5 GB, so it runs with the whole matrix only.
  if (!TRIES_ALL) return;
  test("footage that is larger than the cap once decoded is packed, and trained on", () => {
    ffmpeg("-f lavfi -i color=s=1024x1024:r=10 -frames:v 240 -preset ultrafast long.mp4");
    const packed = reverie("data pack long.mp4 --out long.h5");
    expect(packed.status, packed.stderr).toBe(0);
    expect(statSync(join(cwd, "long.h5")).size).toBeGreaterThan(CAPS.megabytes * 2 ** 20);
    const trained = reverie(
      "vae train --data long.h5 --out long --size 16 --steps 1 --batch 2 --set training.optimizer=sgd",
    );
    expect([trained.status, existsSync(join(cwd, "long/model.safetensors"))], trained.stderr).toEqual([0, true]);
  });
});

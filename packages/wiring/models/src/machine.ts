import { mkdir, mkdtemp, rm, statfs } from "node:fs/promises";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { formatBytes, messageOf } from "@reverie/base";
import { cacheFolder, fileError, memoryLimit } from "@reverie/base/node";
import { describeData, packDataset } from "@reverie/datasets";
import { checkMedia, type Frame, findFfmpeg, readImage, writeVideo } from "@reverie/media";
import { compile, runtimeSettings, type Tensor, tensor } from "@reverie/tensor";
import { runtimeVersion } from "@reverie/tensor/node";
import { bundledModels } from "./locate.js";

export interface Check {
  readonly check: string;
  readonly ok: boolean;
  /** What was found, or the fault and its remedy. */
  readonly detail: string;
}

const SIDE = 16;
const GREY: Frame = { width: SIDE, height: SIDE, data: new Uint8Array(SIDE * SIDE * 3).fill(128) };

/** Each does the real thing in a scratch folder, and throws if it cannot. */
const CHECKS: Readonly<Record<string, (scratch: string) => string | Promise<string>>> = {
  node: () => `${process.versions.node} on ${process.platform} ${process.arch}`,
  machine: () => `${cpus().at(0)?.model.trim() ?? "unknown processor"}, ${formatBytes(memoryLimit())} of memory`,
  async engine() {
    const square = compile((x: Tensor) => x.mul(x));
    const [nine] = await (await square(tensor(Float32Array.of(3))).finally(square.dispose)).floats();
    if (nine !== 9) throw new Error(`ONNX Runtime gave ${nine} for 3 × 3; install it again`);
    const { device, threads } = runtimeSettings();
    return `ONNX Runtime ${await runtimeVersion()} on ${device}, ${threads} thread${threads === 1 ? "" : "s"}`;
  },
  async video(scratch) {
    for (const name of ["clip.mp4", "clip.webm", "clip.gif"]) {
      await writeVideo(join(scratch, name), [GREY, GREY]);
      await checkMedia(join(scratch, name));
    }
    return `${findFfmpeg()} writes and reads MP4, WebM and GIF`;
  },
  async images(scratch) {
    await writeVideo(join(scratch, "frames"), [GREY, GREY]);
    await readImage(join(scratch, "frames", "00000.png"));
    return "PNG is written and read";
  },
  async datasets(scratch) {
    await packDataset([join(scratch, "frames")], join(scratch, "packed.h5"));
    await describeData(join(scratch, "packed.h5"));
    return "HDF5 is written and read";
  },
  async cache() {
    const folder = cacheFolder();
    try {
      await mkdir(folder, { recursive: true });
      await rm(await mkdtemp(join(folder, "check-")), { recursive: true });
    } catch (error) {
      throw new Error(`${messageOf(fileError(folder, error))} with REVERIE_CACHE`, { cause: error });
    }
    const { bavail, bsize } = await statfs(folder);
    return `${folder}, ${formatBytes(bavail * bsize)} free`;
  },
  models: () => bundledModels().join(", ") || "none are bundled",
};

/** Tries out everything that Reverie needs of this machine. */
export async function checkMachine(): Promise<{ readonly ok: boolean; readonly checks: readonly Check[] }> {
  const scratch = await mkdtemp(join(tmpdir(), "reverie-doctor-"));
  const checks: Check[] = [];
  for (const [check, run] of Object.entries(CHECKS)) {
    try {
      checks.push({ check, ok: true, detail: await run(scratch) });
    } catch (error) {
      checks.push({ check, ok: false, detail: messageOf(error) });
    }
  }
  await rm(scratch, { recursive: true, force: true });
  return { ok: checks.every(({ ok }) => ok), checks };
}

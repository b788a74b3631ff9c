import { readSettings } from "@reverie/base/node";
import { openCheckpoint } from "@reverie/checkpoint";
import { resizeBilinear } from "@reverie/nn";
import { tensor } from "@reverie/tensor";
import { test } from "vitest";
import { openCase } from "../../../../test/support/golden.js";
import { golden, missing } from "../../../../test/support/shared.js";
import { Raft } from "../src/raft/raft.js";

test.skipIf(missing(golden("yoda")))("RAFT in YODA's checkpoint gives the same flow", async () => {
  const raft = await Raft.load(await openCheckpoint(golden("yoda", "model.pth")));
  const { scale } = (await readSettings(golden("yoda", "config.yaml"))).value.model.flow_network;
  const { get, matches } = await openCase(golden("yoda", "case.safetensors"));
  const [, , , height, width] = get("observations").shape;
  const [from, to] = get("observations").slice(0, 0, 1).slice(1, 0, 2).reshape([2, 3, height, width]).split(2, 0);
  const enlarged = [from, to].map((frame) => resizeBilinear(frame, height * scale, width * scale));
  const everyEighth = (length: number) => tensor(Int32Array.from({ length: (length * scale) / 8 }, (_, i) => 8 * i));
  await matches({
    "raft.first_update": raft
      .forward(enlarged[0], enlarged[1], 1)
      .take(everyEighth(height), 2)
      .take(everyEighth(width), 3),
    "raft.flow": raft.atScale(from, to, scale),
  });
});

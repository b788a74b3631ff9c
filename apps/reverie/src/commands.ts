import { group, lazy } from "@reverie/command";

/** Every row is lazy, so that help and each command load only what they need. */
export const reverie = group({
  summary: "Turn your own footage into generative video models",
  commands: {
    data: lazy(
      "Inspect, extract, pack, generate and preview datasets",
      async () => (await import("@reverie/data-cli")).data,
    ),
  },
});

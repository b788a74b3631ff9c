export const WORKLOADS = [
  "gpt-train",
  "conv2d-train",
  "conv3d-train",
  "gpt-decode",
  "conv2d-infer",
  "conv3d-infer",
] as const;
export type Workload = (typeof WORKLOADS)[number];

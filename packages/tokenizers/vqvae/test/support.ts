export const SMALL = {
  video: { architecture: "video", width: 8, blocks: 1, stride: [2, 4, 4], window: 4, latentWidth: 4 },
  image: { architecture: "image", width: 8, innerWidth: 4, blocks: 2, stride: 4, latentWidth: 4 },
  river: { architecture: "river", width: 4, stride: 4, latentWidth: 4 },
} as const;

import type { Frame } from "@reverie/media/frames";

export function toImageData({ width, height, data }: Frame): ImageData {
  const image = new ImageData(width, height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    for (let channel = 0; channel < 3; channel++) image.data[pixel * 4 + channel] = data[pixel * 3 + channel];
    image.data[pixel * 4 + 3] = 255;
  }
  return image;
}

/** Drops the alpha channel. */
export function fromImageData({ width, height, data }: ImageData): Frame {
  return { width, height, data: new Uint8Array(data.filter((_, i) => i % 4 < 3)) };
}

/** Gives the canvas the frame's size and pixels. CSS enlarges it. */
export function drawFrame(canvas: HTMLCanvasElement, frame: Frame): void {
  if (canvas.width !== frame.width || canvas.height !== frame.height) {
    [canvas.width, canvas.height] = [frame.width, frame.height];
  }
  canvas.getContext("2d")?.putImageData(toImageData(frame), 0, 0);
}

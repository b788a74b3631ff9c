import type { Frame } from "@reverie/media/frames";

/** From one mean squared error over all the frames of `made`. */
export function formatPsnr(made: readonly Frame[], truth: readonly Frame[]): string {
  let [sum, count] = [0, 0];
  for (const [time, { data }] of made.entries()) {
    for (let i = 0; i < data.length; i++) sum += (data[i] - truth[time].data[i]) ** 2;
    count += data.length;
  }
  return sum === 0 ? "exact" : `${(10 * Math.log10((255 ** 2 * count) / sum)).toFixed(1)} dB`;
}

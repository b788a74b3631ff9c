const f32 = Math.fround;

/**
 * RIVER's colour augmentation (Davtyan et al., 2023) of one RGB frame, truncated to 8 bits after every step.
 * `draws` are uniforms in [0, 1) for brightness, contrast, saturation and hue.
 */
export function jitterColour(pixels: Uint8Array, draws: readonly number[]): Uint8Array {
  const [brightness, contrast, saturation] = draws.map((draw) => 1 + (draw - 0.5) / 5);
  const bright = pixels.map((value) => blend(value, 0, brightness));
  const meanGrey = greys(bright).reduce((sum, grey) => sum + grey, 0) / (pixels.length / 3);
  const contrasted = bright.map((value) => blend(value, meanGrey, contrast));
  const grey = greys(contrasted);
  const saturated = contrasted.map((value, i) => blend(value, grey[Math.floor(i / 3)], saturation));
  return turnHue(saturated, (draws[3] - 0.5) / 2);
}

/** In float32, since truncation makes its rounding visible. */
function blend(value: number, toward: number, factor: number): number {
  const mixed = f32(f32(f32(factor) * value) + f32(f32(1 - factor) * toward));
  return Math.min(255, Math.max(0, mixed));
}

function greys(pixels: Uint8Array): Uint8Array {
  return new Uint8Array(pixels.length / 3).map((_, i) => {
    return 0.2989 * pixels[3 * i] + 0.587 * pixels[3 * i + 1] + 0.114 * pixels[3 * i + 2];
  });
}

function turnHue(pixels: Uint8Array, turns: number): Uint8Array {
  const turned = new Uint8Array(pixels.length);
  for (let i = 0; i < pixels.length; i += 3) {
    const [red, green, blue] = [pixels[i], pixels[i + 1], pixels[i + 2]];
    const high = Math.max(red, green, blue);
    const chroma = high - Math.min(red, green, blue);
    // Hue in sixths of a turn from red.
    const [sector, lean] = high === red ? [0, green - blue] : high === green ? [2, blue - red] : [4, red - green];
    const hue = sector + lean / (chroma || 1) + 6 * turns + 12;
    for (let channel = 0; channel < 3; channel++) {
      const phase = (hue + 5 - 2 * channel) % 6;
      turned[i + channel] = (255.999 / 255) * (high - chroma * Math.max(0, Math.min(phase, 4 - phase, 1)));
    }
  }
  return turned;
}

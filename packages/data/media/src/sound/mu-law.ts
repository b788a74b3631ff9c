export const MU_LAW_CLASSES = 256;

const HALF = MU_LAW_CLASSES / 2;
const RANGE = Math.log1p(MU_LAW_CLASSES);

/** Classes 0 … 255, finest near silence, which is 128. Samples beyond full scale are clipped. */
export function muLawEncode(samples: Float32Array): Int32Array {
  const classes = new Int32Array(samples.length);
  for (let i = 0; i < samples.length; i++) {
    const level = (Math.sign(samples[i]) * Math.log1p(MU_LAW_CLASSES * Math.abs(samples[i]))) / RANGE;
    classes[i] = Math.max(0, Math.min(MU_LAW_CLASSES - 1, Math.floor(HALF * (level + 1))));
  }
  return classes;
}

/** The sample at the centre of each class. */
export function muLawDecode(classes: Int32Array): Float32Array {
  return Float32Array.from(classes, (index) => {
    const level = (index + 0.5) / HALF - 1;
    return (Math.sign(level) * Math.expm1(RANGE * Math.abs(level))) / MU_LAW_CLASSES;
  });
}

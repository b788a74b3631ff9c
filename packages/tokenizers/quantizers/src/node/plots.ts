import type { Tensor } from "@reverie/tensor";
import type { Plot } from "@reverie/train";
import type { VectorCodec } from "../codec/codec.js";
import { countCodes } from "../usage.js";

const PLOTTED_POINTS = 400;

type Point = [number, number];

/** How evenly vectors [N, D] use the codes, and where they land. */
export async function codecPlots(codec: VectorCodec, vectors: Tensor): Promise<Plot[]> {
  const { width, codebooks, size } = codec.quantizer.spec;
  const codes = await codec.encode(vectors);
  const counts = await countCodes(codes, size).floats();
  const stride = Math.ceil(size / PLOTTED_POINTS);
  const ranked = (m: number): Point[] => {
    const rising = counts.slice(m * size, (m + 1) * size).sort();
    return Array.from({ length: size / stride }, (_, i) => [i * stride + 1, rising[size - 1 - i * stride]]);
  };
  const dots = async (points: Tensor): Promise<Point[]> => {
    const values = await points.floats();
    const length = Math.min(PLOTTED_POINTS, points.shape[0]);
    return Array.from({ length }, (_, i) => [values[i * width], values[i * width + Math.min(1, width - 1)]]);
  };
  return [
    {
      title: `Uses of each code by ${vectors.shape[0]} vectors`,
      xLabel: "codes, most used first",
      log: false,
      series: Array.from({ length: codebooks }, (_, m) => ({ name: `codebook ${m + 1}`, points: ranked(m) })),
    },
    {
      title: "The second dimension against the first",
      log: false,
      series: [
        { name: "vectors", style: "dots", points: await dots(vectors) },
        { name: "quantized", style: "dots", points: await dots(await codec.decode(codes)) },
      ],
    },
  ];
}

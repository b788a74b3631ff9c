// With filters that every ffmpeg has: many builds lack zscale, and phones record HDR by default.

import type { Colour } from "./probe.js";

/** Nits of a white sheet of paper in HDR footage (ITU-R BT.2408), and of the brightest highlight that is kept. */
const WHITE = 203;
const PEAK = 1000;
/** Light below this share of white is left alone. */
const KNEE = 0.5;
/** Of an ordinary screen (ITU-R BT.1886). */
const GAMMA = 2.4;

/** Expressions for the nits that a signal from 0 to 1 stands for (ITU-R BT.2100). */
const NITS: Readonly<Record<string, (signal: string) => string>> = {
  "arib-std-b67": (x) =>
    `${PEAK}*pow(if(lt(${x},0.5),${x}*${x}/3,(exp((${x}-0.55991073)/0.17883277)+0.28466892)/12),1.2)`,
  smpte2084: (x) =>
    `st(1,pow(${x},1/78.84375));10000*pow(max(ld(1)-0.8359375,0)/(18.8515625-18.6875*ld(1)),1/0.1593017578)`,
};

/** From linear light in these primaries to BT.709's, row by row. */
const TO_BT709: Readonly<Record<string, readonly number[]>> = {
  bt2020: [1.6605, -0.5876, -0.0728, -0.1246, 1.1329, -0.0083, -0.0182, -0.1006, 1.1187],
  smpte432: [1.2249, -0.2249, 0, -0.0421, 1.0421, 0, -0.0196, -0.0786, 1.0983],
};

export function isBeyondStandard({ transfer, primaries }: Colour): boolean {
  return transfer in NITS || primaries in TO_BT709;
}

/** Applies a curve from 0 … 1 to 0 … 1 to each channel. */
function curve(expression: (x: string) => string): string {
  const table = `'st(0,val/maxval);maxval*(${expression("ld(0)")})+0.5'`;
  return `lutrgb=r=${table}:g=${table}:b=${table}`;
}

/** A hyperbola that leaves the knee at slope 1, and reaches 1 at the peak. */
function rollOff(nits: string): string {
  const bend = 1 / (1 - KNEE) - 1 / (PEAK / WHITE - KNEE);
  return `st(2,(${nits})/${WHITE}-${KNEE});${KNEE}+ld(2)/(1+${bend}*max(ld(2),0))`;
}

/** From BT.2020 or P3, and from HLG or PQ, to the colours of an ordinary screen. */
export function toStandardColour({ primaries, transfer }: Colour): string[] {
  const matrix = TO_BT709[primaries === "unknown" ? "bt2020" : primaries] ?? [1, 0, 0, 0, 1, 0, 0, 0, 1];
  const weights = matrix.map((weight, i) => `${"rgb"[Math.floor(i / 3)]}${"rgb"[i % 3]}=${weight}`);
  return [
    "format=gbrp16le",
    curve((x) => (transfer in NITS ? rollOff(NITS[transfer](x)) : `pow(${x},${GAMMA})`)),
    `colorchannelmixer=${weights.join(":")}`,
    curve((x) => `pow(${x},1/${GAMMA})`),
    "scale=flags=accurate_rnd:sws_dither=none",
  ];
}

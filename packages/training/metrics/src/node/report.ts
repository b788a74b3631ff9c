import { join } from "node:path";
import { writeContents } from "@reverie/base/node";
import { drawPlot } from "@reverie/train";
import type { Comparison } from "./compare.js";

const FORMAT_VERSION = 1;

/** Writes `scores.json`, and for each score a plot by horizon as `NAME.svg`. Gives the files' paths. */
export async function writeComparison(folder: string, comparison: Comparison): Promise<string[]> {
  const plots = Object.entries(comparison.horizons).map(([name, values]) => {
    const curves = Object.entries({ generated: values, "last frame repeated": comparison.baseline?.horizons[name] });
    const series = curves.flatMap(([label, scores]) =>
      scores ? [{ name: label, points: scores.map((score, i) => [i + 1, score] as const) }] : [],
    );
    return [`${name}.svg`, drawPlot({ title: `${name} by horizon`, xLabel: "frames ahead", series })];
  });
  const json = JSON.stringify({ formatVersion: FORMAT_VERSION, ...comparison }, undefined, 2);
  const files = [["scores.json", `${json}\n`], ...plots];
  for (const [name, text] of files) await writeContents(join(folder, name), text);
  return files.map(([name]) => join(folder, name));
}

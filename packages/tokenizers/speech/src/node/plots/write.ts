import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { errorCode, fileError, writeContents } from "@reverie/base/node";
import { encodePng, type Frame } from "@reverie/media";
import { drawHeatMap, drawPlot, type HeatMap, type Plot, renderReport } from "@reverie/train";

const PAGE = "plots.html";

export type Figure = Plot | HeatMap | { readonly title: string; readonly frame: Frame };

/** Refuses a path that cannot be a folder, before the work whose plots would go there. */
export async function requirePlotFolder(folder: string): Promise<void> {
  await readdir(folder).catch((error: unknown) => {
    if (errorCode(error) !== "ENOENT") throw fileError(folder, error);
  });
}

async function encode(figure: Figure): Promise<{ bytes: Uint8Array; extension: string; type: string; width: number }> {
  if ("frame" in figure)
    return { bytes: await encodePng(figure.frame), extension: "png", type: "png", width: figure.frame.width };
  const text = "series" in figure ? drawPlot(figure) : drawHeatMap(figure);
  return {
    bytes: Buffer.from(text),
    extension: "svg",
    type: "svg+xml",
    width: Number(/width="(\d+)"/.exec(text)?.[1]),
  };
}

/** Writes each figure under its name, and one page that holds them all. Gives the page's path. */
export async function writePlots(
  folder: string,
  figures: Readonly<Record<string, Figure>>,
  heading: { readonly title: string; readonly status: string; readonly figures: Readonly<Record<string, string>> },
): Promise<string> {
  const pictures = [];
  for (const [name, figure] of Object.entries(figures)) {
    const { bytes, extension, type, width } = await encode(figure);
    await writeContents(join(folder, `${name}.${extension}`), bytes);
    const source = `data:image/${type};base64,${Buffer.from(bytes).toString("base64")}`;
    pictures.push({ title: "frame" in figure ? figure.title : `${name}.svg`, source, width, enlarge: false });
  }
  await writeContents(join(folder, PAGE), renderReport({ ...heading, pictures, plots: [], notes: [], settings: {} }));
  return join(folder, PAGE);
}

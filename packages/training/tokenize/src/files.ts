import type { TaskOptions } from "@reverie/base";
import { decodeStream, readCodeFile, requireCodes, type Tokenizer } from "@reverie/contracts";
import { type MediaInfo, writeVideo } from "@reverie/media";

/** Writes the video or frames that a code file stands for. */
export async function decodeFile(
  tokenizer: Tokenizer,
  file: string,
  out: string,
  options: TaskOptions & { readonly fps?: number } = {},
): Promise<Pick<MediaInfo, "width" | "height" | "frames" | "fps">> {
  const discrete = requireCodes(tokenizer, { by: "a code file" });
  const { codes, frames, fps } = await readCodeFile(file, discrete, options);
  return writeVideo(out, decodeStream(discrete, codes, { frames }), { ...options, fps: options.fps ?? fps });
}

import { InputError, type TaskOptions } from "@reverie/base";
import { decodeStream, readCodeFile, requireCodes, type Tokenizer } from "@reverie/contracts";
import { type MediaInfo, mediaKind, writeVideo } from "@reverie/media";

/** Writes the video or frames that a code file stands for. */
export async function decodeFile(
  tokenizer: Tokenizer,
  file: string,
  out: string,
  options: TaskOptions & { readonly fps?: number } = {},
): Promise<Pick<MediaInfo, "width" | "height" | "frames" | "fps">> {
  if (mediaKind(file)) {
    throw new InputError(
      `${file}: this is footage, not codes; name a file that \`encode\` wrote, or use \`reconstruct\``,
    );
  }
  const discrete = requireCodes(tokenizer, { by: "a code file" });
  const { codes, frames, fps } = await readCodeFile(file, discrete, options);
  return writeVideo(out, decodeStream(discrete, codes, { frames }), { ...options, fps: options.fps ?? fps });
}

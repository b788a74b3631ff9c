import { writeContents } from "@reverie/base/node";
import { encodeCodeFile, reconstructStream, requireCodes, type Tokenizer } from "@reverie/contracts";
import { decodeFile } from "@reverie/tokenize";
import { type Footage, likeTraining, openSources, type ReadOptions } from "./footage.js";
import { loadTokenizer } from "./load.js";
import { numberedPath, writeClips } from "./outputs.js";
import { requireReplaceable } from "./replace.js";

export interface CodingOptions extends ReadOptions {
  readonly kind?: string;
  readonly from: string;
  readonly out: string;
  readonly force?: boolean;
}

async function withTokenizer<T>(
  name: string,
  options: CodingOptions,
  use: (tokenizer: Tokenizer) => Promise<T>,
): Promise<T> {
  requireReplaceable(options.out, options);
  const tokenizer = await loadTokenizer(name, options);
  return use(tokenizer).finally(() => tokenizer.dispose?.());
}

/** One output for a video. A dataset gets a numbered one for each of its sources. */
function forEachSource(
  name: string,
  options: CodingOptions,
  write: (tokenizer: Tokenizer, footage: Footage, out: string) => Promise<object>,
): Promise<object> {
  return withTokenizer(name, options, async (tokenizer) => {
    const { footage, dispose } = await likeTraining(tokenizer, options, (like) => openSources(options.from, like));
    try {
      if (footage.length === 1) return await write(tokenizer, footage[0], options.out);
      const files: object[] = [];
      for (const [index, source] of footage.entries()) {
        options.signal?.throwIfAborted();
        files.push({
          from: source.name,
          ...(await write(tokenizer, source, numberedPath(options.out, index, footage.length))),
        });
        options.onProgress?.({ task: "writing", done: index + 1, total: footage.length });
      }
      return { files };
    } finally {
      await dispose();
    }
  });
}

export function encodeFootage(name: string, options: CodingOptions): Promise<object> {
  return forEachSource(name, options, async (tokenizer, footage, out) => {
    const contents = await encodeCodeFile(out, requireCodes(tokenizer, { by: "a code file" }), footage.runs(), footage);
    await writeContents(out, contents);
    return { out, bytes: contents.length };
  });
}

export function reconstructFootage(name: string, options: CodingOptions): Promise<object> {
  return forEachSource(name, options, (tokenizer, { runs, fps }, out) =>
    writeClips(out, reconstructStream(tokenizer, runs()), { ...options, fps }),
  );
}

export function decodeCodes(name: string, options: CodingOptions): Promise<object> {
  return withTokenizer(name, options, async (tokenizer) => {
    const { frames, width, height, fps } = await decodeFile(tokenizer, options.from, options.out, options);
    return { out: options.out, frames, width, height, fps };
  });
}

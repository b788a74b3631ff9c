// Byte-level BPE (Sennrich et al., 2016; Radford et al., 2019), in the form of Hugging Face's tokenizer.json.

/** GPT-2's rule for cutting text into the pieces that merges stay within. */
const PIECES = /'(?:[stmd]|re|ve|ll)| ?\p{L}+| ?\p{N}+| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+/gu;

type Merge = readonly [string, string];

const isPrintable = (byte: number): boolean => (byte > 32 && byte < 127) || (byte > 160 && byte !== 173);
const BYTES = Array.from({ length: 256 }, (_, byte) => byte);
const UNPRINTABLE = BYTES.filter((byte) => !isPrintable(byte));
/** The character that stands for each byte. */
const SYMBOLS = BYTES.map((byte) => String.fromCodePoint(isPrintable(byte) ? byte : 256 + UNPRINTABLE.indexOf(byte)));

export function tokenizerFile(
  vocab: Readonly<Record<string, unknown>>,
  merges: readonly Merge[],
  lowercase = false,
): Record<string, unknown> {
  const byteLevel = { type: "ByteLevel", add_prefix_space: false, trim_offsets: true, use_regex: true };
  return {
    version: "1.0",
    added_tokens: [],
    normalizer: lowercase ? { type: "Lowercase" } : null,
    pre_tokenizer: byteLevel,
    post_processor: null,
    decoder: byteLevel,
    model: { type: "BPE", vocab, merges },
  };
}

interface Piece {
  symbols: string[];
  readonly count: number;
}

function joined(symbols: readonly string[], [left, right]: Merge): string[] {
  const result: string[] = [];
  for (let i = 0; i < symbols.length; i++)
    result.push(symbols[i] === left && symbols[i + 1] === right ? left + symbols[++i] : symbols[i]);
  return result;
}

/** Joins the commonest pair of neighbours, until there are `size` tokens or every word is one. Case is ignored. */
export function learnTokenizerFile(texts: Iterable<string>, size: number): Record<string, unknown> {
  const counts = new Map<string, number>();
  for (const text of texts) {
    for (const piece of text.toLowerCase().match(PIECES) ?? []) {
      // Any word may begin a prompt, or follow a space.
      for (const form of [piece.trim(), ` ${piece.trim()}`]) counts.set(form, (counts.get(form) ?? 0) + 1);
    }
  }
  const pieces = [...counts].map(
    ([text, count]): Piece => ({ symbols: Array.from(new TextEncoder().encode(text), (byte) => SYMBOLS[byte]), count }),
  );
  const pairs = new Map<string, number>();
  const tally = ({ symbols, count }: Piece, sign: number): void => {
    for (let i = 1; i < symbols.length; i++) {
      const pair = `${symbols[i - 1]} ${symbols[i]}`;
      const total = (pairs.get(pair) ?? 0) + sign * count;
      if (total > 0) pairs.set(pair, total);
      else pairs.delete(pair);
    }
  };
  for (const piece of pieces) tally(piece, 1);

  const [tokens, merges]: [Set<string>, Merge[]] = [new Set(SYMBOLS), []];
  while (tokens.size < size && pairs.size > 0) {
    const [commonest] = [...pairs].reduce((best, pair) => (pair[1] > best[1] ? pair : best));
    const [left, right] = commonest.split(" ");
    merges.push([left, right]);
    tokens.add(left + right);
    for (const piece of pieces.filter(({ symbols }) => symbols.includes(left) && symbols.includes(right))) {
      tally(piece, -1);
      piece.symbols = joined(piece.symbols, [left, right]);
      tally(piece, 1);
    }
  }
  return tokenizerFile(Object.fromEntries([...tokens].map((token, id) => [token, id])), merges, true);
}

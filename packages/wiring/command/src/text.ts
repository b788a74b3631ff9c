// Control characters, and the marks that reorder or break a line.
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** A character as it is escaped in JSON. */
function escaped(character: string): string {
  return character === "\n" ? "\\n" : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** One line that a terminal shows and does not obey, whatever a file name or caption holds. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, escaped);
}

/** As `printable`, keeping line breaks. */
export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

/** A note or an error. Later lines are indented, so that none can pass for a message of its own. */
export function message(label: string, text: string): string {
  return `${label}: ${printableLines(text).replaceAll("\n", "\n  ")}`;
}

/** "topK" and "top_k" become "top-k". */
export function kebabCase(name: string): string {
  return name.replace(/(?<=[a-z\d])[A-Z]/g, (capital) => `-${capital.toLowerCase()}`).replaceAll("_", "-");
}

export function dashed(name: string): string {
  return name.length === 1 ? `-${name}` : `--${name}`;
}

/** Breaks text at spaces into lines that fit `width`, unless one word is longer. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

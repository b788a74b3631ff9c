// A conversation at the terminal.
import { createInterface } from "node:readline";
import { InputError } from "@reverie/base";
import type { CommandContext } from "@reverie/command";
import { type Emu3, type Message, wholeText } from "@reverie/emu3";
import { type Frame, mediaKind, readFrames, readImage } from "@reverie/media";
import { randomKey } from "@reverie/tensor";
import type { z } from "zod";
import type { ChatFlags } from "./index.js";

const CLEAR_PROGRESS = "\r\x1b[K";

type ChatOptions = z.output<typeof ChatFlags> & CommandContext;

async function firstFrame(path: string): Promise<Frame> {
  if (mediaKind(path) === "video") for await (const frame of readFrames(path)) return frame;
  return readImage(path);
}

/** The lines of standard input that hold any text. */
async function* typedLines(signal: AbortSignal): AsyncGenerator<string> {
  const lines = createInterface({
    input: process.stdin,
    output: process.stdin.isTTY ? process.stderr : undefined,
    signal,
  });
  lines.on("SIGINT", () => process.kill(process.pid, "SIGINT"));
  try {
    if (process.stdin.isTTY) lines.prompt();
    for await (const line of lines) {
      if (line.trim()) yield line.replace(/^\ufeff/, "");
      if (process.stdin.isTTY && process.stdin.readable && !signal.aborted) lines.prompt();
    }
  } finally {
    lines.close();
    // Takes away the last prompt, which got no line.
    if (process.stdin.isTTY) process.stderr.write(CLEAR_PROGRESS);
  }
}

/** Prints an answer as it is made, and gives all of it. */
async function show(pieces: AsyncIterable<string>): Promise<string> {
  let answer = "";
  for await (const piece of pieces) {
    if (!answer && process.stderr.isTTY) process.stderr.write(CLEAR_PROGRESS);
    // A model's text must not steer the terminal.
    process.stdout.write(piece.replace(/[^\P{Cc}\n\t]/gu, ""));
    answer += piece;
  }
  process.stdout.write("\n");
  return answer;
}

export async function converse(model: Emu3, options: ChatOptions): Promise<{ answers: string[] }> {
  const { prompt, system, raw, seed, signal } = options;
  const images = await Promise.all((options.image ?? []).map(firstFrame));
  const gather = process.argv.includes("--json") ? wholeText : show;
  const messages: Message[] = system ? [{ role: "system", text: system }] : [];
  const answers: string[] = [];
  for await (const text of prompt === undefined ? typedLines(signal) : [prompt]) {
    messages.push({ role: "user", text, images: answers.length === 0 ? images : [] });
    // Notes wait for the end of the answer's line.
    const notes: string[] = [];
    const onNote = (note: string): void => void notes.push(note);
    const request = { ...options, key: randomKey(seed).fold(answers.length), goesOn: true, onNote };
    const answer = await gather(raw ? model.complete(text, request) : model.chat(messages, request));
    for (const note of notes) options.onNote(note);
    answers.push(answer);
    messages.push({ role: "assistant", text: answer });
  }
  if (answers.length === 0 && !process.stdin.isTTY)
    throw new InputError("there is no message; give --prompt, or lines on standard input");
  return { answers };
}

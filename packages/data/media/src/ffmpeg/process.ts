import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { createRequire } from "node:module";
import { constants as system } from "node:os";
import { delimiter, join, resolve } from "node:path";
import type { Readable, Writable } from "node:stream";
import { InputError } from "@reverie/base";

const { signals } = system;
const windows = process.platform === "win32";

const CRASHES = /^SIG(SEGV|BUS|ILL|FPE|ABRT)$/;

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function onPath(name: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, windows ? `${name}.exe` : name)).find(isProgram);
}

/** The optional package may be absent, or installed without its binary. */
function bundled(): string | undefined {
  try {
    const path: unknown = createRequire(import.meta.url)("ffmpeg-static");
    return typeof path === "string" && isProgram(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

/** The ffmpeg in use: `FFMPEG_PATH`, else the one on `PATH`, else that of the ffmpeg-static package. */
export function findFfmpeg(): string {
  const named = process.env.FFMPEG_PATH;
  const found = named ? (isProgram(named) ? resolve(named) : onPath(named)) : (onPath("ffmpeg") ?? bundled());
  if (found) return found;
  throw new InputError(
    named
      ? `FFMPEG_PATH: "${named}" is not a program; point it at ffmpeg, or unset it`
      : "ffmpeg was not found; install it (apt install ffmpeg, brew install ffmpeg or winget install Gyan.FFmpeg), or set FFMPEG_PATH",
  );
}

/** A path that ffmpeg cannot take for an option or a protocol, whatever its characters. */
export function fileUrl(path: string): string {
  return `file:${resolve(path)}`;
}

export interface FfmpegOptions {
  readonly signal?: AbortSignal;
  /** Gets each line of the log, which carries its level, as in "[error]". */
  readonly onLine?: (line: string) => void;
}

/** One run of ffmpeg. Whoever starts it calls `stop` in a `finally`. */
export class Ffmpeg {
  readonly input: Writable;
  readonly output: Readable;
  /** Whether it succeeded, known once the log and the output have ended. Never rejects. */
  readonly succeeded: Promise<boolean>;
  /** The first error in the log; later ones are mostly its consequences. */
  firstError: string | undefined;
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #signal?: AbortSignal;
  /** A signal that it caught, and ended in good order for. */
  #caught?: string;

  constructor(args: readonly string[], { signal, onLine }: FfmpegOptions = {}) {
    signal?.throwIfAborted();
    const logging = ["-hide_banner", "-nostdin", "-nostats", "-loglevel", "repeat+level+info"];
    const child = spawn(findFfmpeg(), [...logging, ...args], {
      // Out of the terminal's process group, so that Ctrl-C reaches only the caller, which may want to finish first.
      // Should the caller die, ffmpeg ends with its pipes.
      detached: !windows,
      windowsHide: true,
      env: { ...process.env, AV_LOG_FORCE_NOCOLOR: "1" },
    });
    this.#child = child;
    this.#signal = signal;
    this.input = child.stdin;
    this.output = child.stdout;
    // A broken pipe means that ffmpeg has ended, and its log says why.
    child.stdin.on("error", () => undefined);

    let unfinished = "";
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      const lines = (unfinished + text).split(/\r\n?|\n/);
      unfinished = lines.pop() ?? "";
      for (const line of lines) {
        this.firstError ??= /\[(?:error|fatal)\] (.+)/.exec(line)?.[1];
        const caught = /^\[info\] Exiting normally, received signal (\d+)/.exec(line)?.[1];
        if (caught) this.#caught = Object.entries(signals).find(([, number]) => number === Number(caught))?.[0];
        onLine?.(line);
      }
    });

    const abort = (): void => void child.kill("SIGKILL");
    signal?.addEventListener("abort", abort);
    child.on("error", (error) => {
      this.firstError ??= error.message;
    });
    this.succeeded = new Promise((settle) => {
      child.on("close", (status) => {
        signal?.removeEventListener("abort", abort);
        settle(status === 0);
      });
    });
  }

  /** Whether it succeeded. An end that came from outside is an error of its own, since the file is not to blame. */
  async outcome(task: string): Promise<boolean> {
    const succeeded = await this.succeeded;
    this.#signal?.throwIfAborted();
    const killer = this.#child.signalCode ?? this.#caught;
    if (!killer) return succeeded;
    if (killer === "SIGXFSZ") throw Object.assign(new Error("File too large"), { code: "EFBIG" });
    const remedy = CRASHES.test(killer) ? "try another version of ffmpeg" : "check that memory is free, and run again";
    throw new Error(`ffmpeg was ended by ${killer} while ${task}; ${remedy}`);
  }

  /** Ends the process if it still runs, and waits until it is gone. */
  async stop(): Promise<void> {
    this.#child.kill("SIGKILL");
    this.input.destroy();
    this.output.destroy();
    await this.succeeded;
  }
}

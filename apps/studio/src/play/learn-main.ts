// The process behind `learn`. It gets a lesson, and perhaps later "stop".
import { InputError, messageOf, type Progress, settingsFromAssignments } from "@reverie/base";
import { prepareFootage, trainCaddy } from "@reverie/caddy/node";
import { inheritEngine } from "@reverie/command";
import { holdRun } from "@reverie/train/node";
import type { Lesson, News } from "./learn.js";

const stopping = new AbortController();
const tell = (news: News, then = (): void => undefined): void => void process.send?.(news, then);

async function study({ paths, set = [], ...lesson }: Lesson): Promise<News> {
  const task = {
    signal: stopping.signal,
    onProgress: (progress: Progress) => tell({ progress }),
    onNote: (note: string) => tell({ note }),
  };
  try {
    await inheritEngine();
    const { value: settings, source: settingsSource } = settingsFromAssignments(set);
    const { status, step, report } = await holdRun(lesson, async () => {
      const footage = await prepareFootage(paths, { ...lesson, ...task });
      return trainCaddy({ ...lesson, settings, settingsSource, ...footage, ...task });
    });
    return { learned: { status, step, report } };
  } catch (error) {
    return { error: stopping.signal.aborted ? "interrupted" : messageOf(error), isInput: error instanceof InputError };
  }
}

// A terminal's Ctrl-C arrives here too. Like the parent's end, it lets the run save.
for (const event of ["SIGINT", "SIGTERM", "disconnect"]) process.on(event, () => stopping.abort());
// The parent may have ended while this file's imports were loading.
if (!process.connected) stopping.abort();
process.on("message", async (message: Lesson | "stop") => {
  if (message === "stop") stopping.abort();
  else tell(await study(message), () => process.exit());
});

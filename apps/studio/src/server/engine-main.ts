// The process behind `EngineProcess`.
import { inheritEngine } from "@reverie/command";
import { createEngine, serveEngine } from "@reverie/player/engine";
import { runtimeSettings } from "@reverie/tensor";

/** A tab that is closed says nothing, so its model is freed only when others take its place. */
const SESSIONS = 4;

let inheriting: Promise<void> | undefined;

async function start(): Promise<string> {
  inheriting ??= inheritEngine();
  await inheriting;
  const { device } = runtimeSettings();
  return `the server's ${device === "cpu" ? "CPU" : device}`;
}

const engine = createEngine({ start, sessions: SESSIONS });
process.on(
  "message",
  serveEngine(engine, (reply) => process.send?.(reply)),
);
process.on("disconnect", () => process.exit());

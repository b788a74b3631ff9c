// The process behind `EngineProcess`.
import { createEngine, serveEngine } from "@reverie/player/engine";

/** A tab that is closed says nothing, so its model is freed only when others take its place. */
const SESSIONS = 4;

const engine = createEngine({ start: async () => "the server's CPU", sessions: SESSIONS });
process.on(
  "message",
  serveEngine(engine, (reply) => process.send?.(reply)),
);
process.on("disconnect", () => process.exit());

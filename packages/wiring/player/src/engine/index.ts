// For programs that run the engine somewhere else than in the player's own worker, as the studio's server does.
export { type Ability, abilityOf } from "../kinds/table.js";
export { createEngine, type EngineOptions } from "./engine.js";
export { Call, type Engine } from "./jobs.js";
export {
  type Event,
  narrate,
  type RemoteEngine,
  type Reply,
  type Request,
  remoteEngine,
  serveEngine,
} from "./remote.js";

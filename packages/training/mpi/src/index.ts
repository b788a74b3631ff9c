export { type Job, joinRanks } from "./join.js";

export { Zwm } from "./zwm.js";

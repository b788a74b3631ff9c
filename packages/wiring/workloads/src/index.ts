export { type Measurement, measureMatrixPeak, measureWorkload } from "./measure.js";
export { WORKLOADS, type Workload } from "./names.js";

// What it takes to write an executor, and to check one.
import type { Op } from "./graph/op.js";
import type { Tensor } from "./graph/tensor.js";

export type { ArithmeticName, Op, OpKind, PredicateName, UnaryName } from "./graph/op.js";
export { schedule } from "./passes/schedule.js";
export { isResident, type Resident, type Store, type Value } from "./runtime/executor.js";
export { type OperatorUse, operatorsOf } from "./verify/operators.js";
export { judgeOpSuite, runOpSuite, type SuiteResults, type Verdict } from "./verify/suite.js";

/** The op that computes a tensor, and from what. */
export const nodeOf = ({ op, inputs }: Tensor): { readonly op: Op; readonly inputs: readonly Tensor[] } => ({
  op,
  inputs,
});

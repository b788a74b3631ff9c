import { runOpSuite } from "@reverie/tensor/executor";
import { runtimeVersion } from "@reverie/tensor/node";
import { expect, test } from "vitest";
import { auditKernels, CUDA_TABLE, withoutKernel } from "../dist/devices/kernels.js";

test("the table of CUDA kernels is that of our runtime", async () => {
  expect(CUDA_TABLE.version).toBe(await runtimeVersion());
});

test("every op, at every type and in either precision, is lowered to operators that CUDA has", async () => {
  const audit = await auditKernels();
  expect(Object.values(await runOpSuite(audit.executor)).filter((result) => typeof result === "string")).toEqual([]);
  expect([...audit.uses.keys()]).toEqual(expect.arrayContaining(["Conv float16", "Gemm float32", "Cast int64>int32"]));
  expect(withoutKernel(audit)).toEqual([]);
});

test("without CUDA's own lowerings, two kernels would be missing", async () => {
  const audit = await auditKernels([], "standard");
  await runOpSuite(audit.executor);
  expect(withoutKernel(audit).sort()).toEqual(["ArgMax int32", "Pad int32"]);
});

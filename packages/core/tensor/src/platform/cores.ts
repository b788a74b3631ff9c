import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, "utf8").trim();
  } catch {
    return "";
  }
}

/** The cores that this process may use: its affinity, within its container's quota, without hyperthreads. */
export function usableCores(
  read: (path: string) => string = readOrEmpty,
  logical: number = availableParallelism(),
): number {
  const limit =
    read("/sys/fs/cgroup/cpu.max") ||
    ["quota", "period"].map((name) => read(`/sys/fs/cgroup/cpu/cpu.cfs_${name}_us`)).join(" ");
  const [quota, period] = limit.split(" ").map(Number);
  const allowed = quota > 0 && period > 0 ? Math.floor(quota / period) : logical;
  // Two threads on one core share its multipliers, so the second only adds waiting.
  const physical = read("/sys/devices/system/cpu/smt/active") === "1" ? Math.ceil(logical / 2) : logical;
  return Math.max(1, Math.min(allowed, physical));
}

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

const root = mkdtempSync(join(tmpdir(), "reverie-train-"));
afterAll(() => rmSync(root, { recursive: true }));

let made = 0;
export const newFolder = () => join(root, `run ${made++}`);
export const weightsIn = (folder: string) => readFileSync(join(folder, "model.safetensors"));
export const savedStep = (folder: string) => JSON.parse(readFileSync(join(folder, "config.json"), "utf8")).step;

/** The rows of metrics.jsonl, without their times. */
export function rowsIn(folder: string) {
  const lines = readFileSync(join(folder, "metrics.jsonl"), "utf8").trimEnd().split("\n");
  return lines.map((line) => ({ ...JSON.parse(line), seconds: 0 }));
}

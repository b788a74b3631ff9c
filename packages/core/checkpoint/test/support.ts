import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { InputError } from "@reverie/base";
import fc from "fast-check";
import { expect, onTestFinished } from "vitest";
import { ELEMENT_TYPES, ELEMENTS } from "../src/elements.js";
import { isLazyArray, NdArray } from "../src/index.js";

export const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
export const fixtureBytes = (name) => new Uint8Array(readFileSync(fixture(name)));
export const bytes = (text) => new Uint8Array(Buffer.from(text, "latin1"));
export const floats = (values, shape = [values.length]) => NdArray.from(Float32Array.from(values), shape);
export const mapOf = (object) => new Map(Object.entries(object));

/** Data with each array read and written out as [dtype, shape, values]. */
export async function spelled(value) {
  if (isLazyArray(value)) return [value.dtype, value.shape, [...(await value.read()).doubles()]];
  if (Array.isArray(value)) return Promise.all(value.map(spelled));
  if (typeof value !== "object" || value === null) return value;
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return Object.fromEntries(await Promise.all(entries.map(async ([key, field]) => [key, await spelled(field)])));
}

export async function expectRefusal(promise, message) {
  await expect(promise).rejects.toThrow(message);
  await expect(promise).rejects.toBeInstanceOf(InputError);
}

export const anyArray = fc
  .tuple(fc.constantFrom(...ELEMENT_TYPES), fc.array(fc.nat(3), { maxLength: 4 }))
  .chain(([dtype, shape]) => {
    const length = shape.reduce((count, axis) => count * axis, ELEMENTS[dtype].bytes);
    return fc.uint8Array({ minLength: length, maxLength: length }).map((data) => new NdArray(data, shape, dtype));
  });

/** Every cut of `file` is refused by name. After any change of bytes it is either read or refused by name. */
export async function checkDamage(file, read, numRuns = 300) {
  const options = { seed: 1, numRuns };
  const cut = fc.asyncProperty(fc.nat(file.length - 1), (length) =>
    expectRefusal(read(file.subarray(0, length)), /^the given bytes: /),
  );
  await fc.assert(cut, options);

  const changes = fc.array(fc.tuple(fc.noBias(fc.nat(file.length - 1)), fc.nat(255)), { minLength: 1, maxLength: 4 });
  let refusals = 0;
  const altered = fc.asyncProperty(changes, async (edits) => {
    const copy = file.slice();
    for (const [at, byte] of edits) copy[at] = byte;
    await read(copy).catch((error) => {
      if (!(error instanceof InputError && error.message.startsWith("the given bytes: "))) throw error;
      refusals++;
    });
  });
  await fc.assert(altered, options);
  expect(refusals).toBeGreaterThan(numRuns / 10);
}

/** Serves on loopback until the test ends. */
export async function serve(handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

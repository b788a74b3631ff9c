import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseSettings } from "@reverie/base";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { scratchFolder } from "../../../../test/support/shared.js";
import {
  arraysUnder,
  isModelFolder,
  loadWeights,
  locationIn,
  NdArray,
  openModelFolder,
  saveModelFolder,
  weightsOf,
} from "../src/index.js";
import { expectRefusal, floats, mapOf, serve, spelled } from "./support.js";

const root = scratchFolder();
const config = {
  kind: "vqvae",
  step: 3,
  settings: { rate: 1e-7, name: "// é" },
  preprocessing: { size: 64 },
  extras: { "<<": ["no"] },
};
const weights = mapOf({ w: floats([1, 2]) });

function variable(values, dtype = "float32") {
  return {
    values,
    dtype,
    shape: [values.length],
    async data() {
      return this.values;
    },
    load(data) {
      this.values = data;
    },
  };
}

async function saved(name, edit = (text) => text) {
  const folder = join(root, name);
  await saveModelFolder(folder, config, weights);
  writeFileSync(join(folder, "config.json"), edit(readFileSync(join(folder, "config.json"), "utf8")));
  return folder;
}

describe("model folders", () => {
  test("are read back by path, file URL and web URL", async () => {
    const folder = await saved("plain é");
    const site = await serve((request, response) => {
      const url = new URL(request.url, "http://localhost");
      const path = join(root, decodeURIComponent(url.pathname));
      if (url.search === "?key=1" && existsSync(path)) response.end(readFileSync(path));
      else response.setHeader("content-type", "text/html").end("<!doctype html>");
    });
    for (const location of [folder, pathToFileURL(folder), `${site}/plain é/?key=1`]) {
      const model = await openModelFolder(location, { kind: "vqvae" });
      expect(model.config).toEqual(config);
      expect(await spelled(model.weights)).toEqual({ w: ["float32", [2], [1, 2]] });
      expect(await isModelFolder(location)).toBe(true);
      expect(await isModelFolder(locationIn(model.location, "tokenizer"))).toBe(false);
    }
  });

  test("of another kind, a newer version or another library are refused by name", async () => {
    await expectRefusal(
      openModelFolder(await saved("kind"), { kind: "river" }),
      /holds a vqvae model, where a river is/,
    );
    const newer = await saved("newer", () => '{ "formatVersion": 2 }');
    await expectRefusal(openModelFolder(newer), /format version 2, and this release reads up to 1/);
    const foreign = await saved("foreign", () => '{ "model_type": "emu3" }');
    await expectRefusal(openModelFolder(foreign), /foreign: no model here/);
    expect(await isModelFolder(foreign)).toBe(false);
    expect(await isModelFolder(join(foreign, "model.safetensors"))).toBe(false);
  });

  test("give the line of a wrong setting", async () => {
    const model = await openModelFolder(await saved("edited", (text) => `\ufeff${text.replace("1e-7", '"x"')}`));
    const parse = () => parseSettings(z.object({ rate: z.number() }), model.config.settings, model.settingsSource);
    expect(parse).toThrow(/config\.json:6: rate: expected a number/);
  });

  test("keep both old files when a save fails", async () => {
    const folder = await saved("failed");
    const failing = { dtype: "float32", shape: [1], read: () => Promise.reject(new Error("lost")) };
    await expect(saveModelFolder(folder, { ...config, step: 4 }, mapOf({ failing }))).rejects.toThrow("lost");
    expect((await openModelFolder(folder)).config.step).toBe(3);
    expect(readdirSync(folder).sort()).toEqual(["config.json", "model.safetensors"]);
  });

  test("are not saved with a config too large to read", () =>
    expectRefusal(
      saveModelFolder(join(root, "large"), { ...config, extras: { text: "x".repeat(1e6) } }, weights),
      /1 MB/,
    ));
});

describe("loadWeights", () => {
  const source = (named) => ({ location: "file.pt", weights: mapOf(named) });

  test("restores what weightsOf gave", async () => {
    const model = (n) =>
      mapOf({
        f: variable(Float32Array.of(n / 2)),
        i: variable(Int32Array.of(n), "int32"),
        b: variable(Uint8Array.of(n), "bool"),
      });
    const target = model(0);
    await loadWeights(target, { location: "memory", weights: weightsOf(model(1)) });
    expect([...target.values()].map(({ values }) => values)).toEqual([
      Float32Array.of(0.5),
      Int32Array.of(1),
      Uint8Array.of(1),
    ]);
  });

  test("lists every misfit at once, and changes nothing", async () => {
    const model = mapOf({ fine: variable([0]), absent: variable([0]), wide: variable([0]) });
    const loading = loadWeights(model, source({ fine: floats([1]), wide: floats([1, 2]), spare: floats([1]) }));
    await expectRefusal(
      loading,
      /^file\.pt: .*\s+1 missing:\s+absent\s+1 extra:\s+spare\s+1 misshapen:\s+wide is \[2\], but the model needs \[1\]$/,
    );
    expect(model.get("fine").values).toEqual([0]);
  });

  test("narrows int64, or changes nothing", async () => {
    const model = mapOf({ w: variable([0]), n: variable([0], "int32") });
    const withCount = (n) => source({ w: floats([1]), n: NdArray.from(Float64Array.of(n), [1], "int64") });
    await expectRefusal(loadWeights(model, withCount(2 ** 40)), /file\.pt: n: expected whole numbers within 32 bits/);
    expect(model.get("w").values).toEqual([0]);
    await loadWeights(model, withCount(5));
    expect(model.get("n").values).toEqual(Int32Array.of(5));
  });

  test("never reads what it ignores, and keeps what is optional", async () => {
    const model = mapOf({ w: variable([0]), head: variable([9]) });
    const unread = { dtype: "float32", shape: [1], read: () => Promise.reject(new Error("read")) };
    const all = mapOf({ "net.w": floats([1]), "net.mask1": unread, "net.mask2": unread, other: unread });
    await loadWeights(
      model,
      { location: "file.pt", weights: arraysUnder(all, "net.") },
      { ignore: /mask/g, optional: /head/ },
    );
    expect([...model.values()].map(({ values }) => values[0])).toEqual([1, 9]);
  });
});

test("outside Node, the package imports nothing of Node's", () => {
  const hooks = `export function resolve(name, context, next) {
    if (name.startsWith("node:")) throw new Error(context.parentURL + " imports " + name);
    return next(name === "#platform" ? "./platform/other.js" : name, context);
  }`;
  const script = `import { register } from "node:module";
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hooks)}`)});
    const { writeSafetensors } = await import("@reverie/checkpoint");
    await writeSafetensors("unwritten", new Map()).catch((error) => console.log(error.message));`;
  const cwd = fileURLToPath(new URL("..", import.meta.url));
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd, encoding: "utf8" })).toMatch(
    /needs Node/,
  );
});

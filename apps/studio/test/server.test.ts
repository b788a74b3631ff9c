import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { readFrames } from "@reverie/media";
import { beforeAll, describe, expect, test } from "vitest";
import { runCli } from "../../../test/support/cli.js";
import { writeClip } from "../../../test/support/clip.js";
import { scratchFolder } from "../../../test/support/shared.js";
import { fromWire, toWire } from "../dist/api.js";
import { bundled, startServing } from "./support.js";

const folder = scratchFolder();
const path = (...parts: string[]) => join(folder, ...parts);
const SECRET = "outside the studio's folder";
const ODD_NAME = "50% #1 & <b>?";
let studio: Awaited<ReturnType<typeof startServing>>;

/** Unlike `fetch`, it sends the path and the headers as they are written. */
function ask(target: string, { method = "GET", headers = {}, body = undefined as undefined | string | Buffer } = {}) {
  const { hostname, port } = new URL(studio.url);
  return new Promise<{ status?: number; headers; body: string }>((resolve, reject) => {
    request({ hostname, port, path: target, method, headers }, async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
    )
      .on("error", reject)
      .end(body);
  });
}

const entries = async () =>
  new Map(JSON.parse((await ask("/catalog.json")).body).entries.map((one) => [one.name, one]));
const upload = (name: string, body: string | Buffer, headers = {}) =>
  ask(`/api/upload?name=${encodeURIComponent(name)}`, { method: "POST", body, headers });

beforeAll(async () => {
  const copy = (name: string) => cpSync(bundled("videogpt/tokenizer"), path(name), { recursive: true });
  for (const name of ["outside", "runs/good", `runs/${ODD_NAME}`, "runs/linked", "runs/cut", "runs/hollow"]) copy(name);
  writeFileSync(path("outside/report.html"), SECRET);
  writeFileSync(path("runs/good/notes.txt"), SECRET);
  mkdirSync(path("runs/good/previews"));
  symlinkSync(path("outside/report.html"), path("runs/good/previews/a.svg"));
  symlinkSync(path("outside/report.html"), path("runs/good/report.html"));
  symlinkSync(path("outside"), path("runs/elsewhere"));
  rmSync(path("runs/linked/model.safetensors"));
  symlinkSync(path("outside/model.safetensors"), path("runs/linked/model.safetensors"));
  writeFileSync(path("runs/cut/config.json"), '{ "formatVersion": 1, "kind": ');
  rmSync(path("runs/hollow/model.safetensors"));
  writeFileSync(path("runs", ODD_NAME, "report.html"), "<script>alert(1)</script>");
  mkdirSync(path("tmp"));
  studio = await startServing(["studio", path("runs"), "--upload-mb", "0.1"], { env: { TMPDIR: path("tmp") } });
});

test("listens on loopback, and answers only to its own names and pages", async () => {
  const { host, hostname, port } = new URL(studio.url);
  expect(hostname).toBe("127.0.0.1");
  const status = async (headers) => (await ask("/catalog.json", { headers })).status;
  for (const own of [{}, { host: `localhost:${port}` }, { origin: `http://${host}` }])
    expect(await status(own)).toBe(200);
  for (const name of ["other.test", `localhost.other.test:${port}`, "127.0.0.1.other.test", "localhost:1@other.test"]) {
    expect(await status({ host: name })).toBe(403);
  }
  for (const origin of ["http://other.test", "null", "http://127.0.0.1:1"]) expect(await status({ origin })).toBe(403);
  expect(await status({ "sec-fetch-site": "cross-site" })).toBe(403);
  expect((await upload("a.mp4", "x", { origin: "http://other.test" })).status).toBe(403);
});

test.each([
  "/runs/../outside/report.html",
  "/runs/%2e%2e/outside/report.html",
  "/runs/good/..%2f..%2foutside/report.html",
  "/runs/good/previews/a.svg",
  "/runs/good/report.html",
  "/runs/good/notes.txt",
  "/runs/elsewhere/report.html",
  "/runs/linked/model.safetensors",
  "/../../package.json",
  "/%2e%2e/api.js",
  "/assets",
  "/%00",
  "/%E0%A4",
])("does not serve %s", async (target) => {
  const { status, body } = await ask(target);
  expect([status, JSON.parse(body).error]).toEqual([404, expect.stringContaining("no such file")]);
});

test("serves a model of any name, and its report without scripts", async () => {
  const base = `/runs/${encodeURIComponent(ODD_NAME)}`;
  expect((await ask(`${base}/config.json`)).body).toBe(readFileSync(path("outside/config.json"), "utf8"));
  expect((await ask(`${base}/report.html`)).headers["content-security-policy"]).toMatch(/^sandbox; default-src 'none'/);
});

test("says what is wrong with a folder, and lists the rest", async () => {
  const found = await entries();
  expect(found.get("good")).toMatchObject({ kind: "vqvae", ability: "tokens", place: "page" });
  expect(found.get("videogpt")).toMatchObject({ id: "bundled/videogpt", ability: "continue", world: "balls" });
  expect(found.get("cut").problem).toMatch(/^config\.json/);
  expect(found.get("hollow").problem).toMatch(/no model\.safetensors/);
  expect(found.get("linked").problem).toMatch(/model\.safetensors is a link/);
  expect(found.has("elsewhere")).toBe(false);
});

describe("uploads", () => {
  test("become the frames that the command line would read", async () => {
    await writeClip(path("clip.mp4"), 20);
    const { source, seconds } = JSON.parse((await upload("my clip.mp4", readFileSync(path("clip.mp4")))).body);
    expect(seconds).toBeCloseTo(2);
    const query = `model=runs/good&source=${source}&width=64&height=64&frames=2&at=1`;
    const { frames, fps } = fromWire((await ask(`/api/clip?${query}`)).body);
    const expected = [];
    for await (const { data } of readFrames(path("clip.mp4"), { size: 64, start: 1, frames: 2 }))
      expected.push([...data]);
    expect([frames.map(({ data }) => [...data]), fps]).toEqual([expected, 10]);
  });

  test("are refused in words when too large, undecodable or no video, and leave nothing", async () => {
    const kept = () => readdirSync(path("tmp"), { recursive: true });
    const before = kept();
    const large = Buffer.alloc(100_001);
    for (const headers of [{}, { "transfer-encoding": "chunked" }]) {
      expect(await upload("big.mp4", large, headers)).toMatchObject({
        status: 413,
        body: expect.stringMatching(/100 kB/),
      });
    }
    const { status, body } = await upload("holiday.mp4", "not a video at all");
    expect([status, JSON.parse(body).error]).toEqual([400, expect.stringMatching(/^holiday\.mp4: it is /)]);
    expect((await upload("list.m3u8", "#EXTM3U")).status).toBe(415);
    expect(kept()).toEqual(before);
  });

  test("are the only files that a clip can come from", async () => {
    const query = new URLSearchParams({
      model: "runs/good",
      source: path("clip.mp4"),
      width: "8",
      height: "8",
      frames: "1",
    });
    expect((await ask(`/api/clip?${query}`)).status).toBe(404);
  });
});

test("runs only its own models, answers while one works, and stops one that nobody waits for", async () => {
  const post = (model, job, signal?) =>
    fetch(`${studio.url}api/engine`, { method: "POST", body: toWire({ model, session: "a", job }), signal });
  expect((await post(path("outside"), { task: "open" })).status).toBe(404);
  expect((await post("runs/linked", { task: "open" })).status).toBe(404);
  expect((await post("runs/good", { task: "fly" })).status).toBe(400);

  const opening = [{ width: 64, height: 64, data: new Uint8Array(64 * 64 * 3) }];
  const hangUp = new AbortController();
  const answer = await post("bundled/videogpt", { task: "continue", opening, frames: 1024, seed: 0 }, hangUp.signal);
  const reader = answer.body?.pipeThrough(new TextDecoderStream()).getReader();
  let heard = "";
  const hear = async (pattern: RegExp) => {
    while (!pattern.test(heard)) heard += (await reader?.read())?.value;
  };
  await hear(/"piece"|"error"/);
  expect((await entries()).has("good")).toBe(true);
  expect(heard).not.toMatch(/"type":"(done|error)"/);
  hangUp.abort();
  // A session does one job at a time, so this one gets its turn only when the other has ended.
  expect(await (await post("bundled/videogpt", { task: "open" })).text()).toContain("the server's CPU");
});

test("names a busy port and a missing folder", async () => {
  const { port } = new URL(studio.url);
  const busy = await runCli(["studio", folder, "--port", port]);
  expect([busy.status, busy.stderr]).toEqual([2, expect.stringContaining(`--port: ${port} is in use`)]);
  const missing = await runCli(["studio", path("nowhere")]);
  expect([missing.status, missing.stderr]).toEqual([2, expect.stringContaining("nowhere: no such file or folder")]);
});

test("ends at Ctrl-C, and removes its uploads", async () => {
  studio.child.kill("SIGINT");
  expect((await studio.finished).status).toBe(0);
  expect(readdirSync(path("tmp")).filter((name) => name.startsWith("reverie-"))).toEqual([]);
});

import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { formatBytes } from "@reverie/base";
import { memoryLimit } from "@reverie/base/node";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { scratchFolder } from "../../../../test/support/shared.js";
import { selectFiles } from "../src/hub/selection.js";
import { encodeSafetensors, openCheckpoint, readJsonBeside } from "../src/index.js";
import { resolveModelPath } from "../src/node.js";
import { expectRefusal, floats, mapOf, serve } from "./support.js";

const root = scratchFolder();
const weights = Buffer.from(await encodeSafetensors(mapOf({ w: floats([...Array(1000).keys()]) })));
const digest = (kind, data) => createHash(kind).update(data).digest("hex");
const FILE = "hf:me/net/model.safetensors";

afterEach(() => vi.unstubAllEnvs());

/** A hub with the one repository me/net. As on the real one, weights are redirected to another host. */
async function startHub() {
  const hub = {
    home: mkdtempSync(join(root, "home-")),
    commit: "a".repeat(40),
    files: { "model.safetensors": weights, "config.json": "{}", "pytorch_model.bin": "twice", "../escape.json": "{}" },
    requests: [],
    downloads: [],
    send(response, offset) {
      response.writeHead(offset ? 206 : 200).end(weights.subarray(offset));
    },
  };
  const storage = await serve(({ headers }, response) => {
    hub.downloads.push(headers);
    hub.send(response, Number(/\d+/.exec(headers.range ?? "0")));
  });
  const endpoint = await serve(({ url, headers }, response) => {
    hub.requests.push(headers);
    const name = url.split("/").at(-1);
    const file = hub.files[name];
    if (hub.status) response.writeHead(hub.status, { "x-error-code": hub.code ?? "" }).end();
    else if (!url.includes("/me/net/")) response.writeHead(401).end();
    else if (url.startsWith("/api/models/")) {
      if (!["main", "refs%2Fpr%2F1", hub.commit].includes(name))
        response.writeHead(404, { "x-error-code": "RevisionNotFound" });
      response.end(
        JSON.stringify({ sha: hub.commit, siblings: Object.keys(hub.files).map((rfilename) => ({ rfilename })) }),
      );
    } else if (file === weights) {
      const linked = { "x-linked-etag": `"${digest("sha256", file)}"`, "x-linked-size": hub.claims ?? file.length };
      response.writeHead(302, { location: storage, ...linked }).end();
    } else if (!url.startsWith("/moved/")) response.writeHead(307, { location: `/moved${url}` }).end();
    else response.writeHead(200, { etag: `W/"${digest("sha1", file)}"`, "content-length": file.length }).end(file);
  });
  for (const name of Object.keys(process.env))
    if (/^(HF_|HUGGING|TRANSFORMERS_)|_PROXY$/i.test(name)) vi.stubEnv(name, undefined);
  vi.stubEnv("HF_ENDPOINT", `${endpoint}/`);
  vi.stubEnv("HF_HOME", hub.home);
  return Object.assign(hub, { cache: join(hub.home, "hub", "models--me--net") });
}

test("downloads a model into the standard cache, once, with progress", async () => {
  const hub = await startHub();
  const progress = [];
  const path = await resolveModelPath("hf:me/net", { onProgress: (step) => progress.push(step) });
  expect(path).toBe(join(hub.cache, "snapshots", hub.commit));
  expect(readdirSync(path).sort()).toEqual(["config.json", "model.safetensors"]);
  expect(readFileSync(join(hub.cache, "blobs", digest("sha256", weights)))).toEqual(weights);
  expect(readFileSync(join(hub.cache, "refs", "main"), "utf8")).toBe(hub.commit);
  expect(progress).toContainEqual(expect.objectContaining({ done: weights.length, total: weights.length }));
  expect((await openCheckpoint("hf:me/net")).weights.get("w").shape).toEqual([1000]);

  hub.commit = "b".repeat(40);
  expect(await resolveModelPath("hf:me/net@refs/pr/1/model.safetensors")).toContain(hub.commit);
  expect(hub.downloads).toHaveLength(1);
});

test("refuses weights that would not fit in memory as float32, before it downloads them", async () => {
  const hub = await startHub();
  // Together the shards fit as they are stored, but not once they are widened.
  hub.claims = Math.round(0.3 * memoryLimit());
  const shards = { "model-1.safetensors": weights, "model-2.safetensors": weights };
  hub.files = { ...shards, "config.json": '{"text_config": {"torch_dtype": "bfloat16"}}' };
  await expectRefusal(resolveModelPath("hf:me/net"), `its weights need ${formatBytes(4 * hub.claims)} of memory`);
  expect(await readJsonBeside(FILE, "config.json")).toHaveProperty("text_config");
  expect(await readJsonBeside(FILE, "vocab.json")).toBeUndefined();
  expect(hub.downloads).toEqual([]);
});

test("goes on after an interruption, and after a dropped connection", async () => {
  const hub = await startHub();
  const { send } = hub;
  const stop = new AbortController();
  hub.send = (response) => response.write(weights.subarray(0, 1000));
  await expect(resolveModelPath(FILE, { signal: stop.signal, onProgress: () => stop.abort() })).rejects.toThrow(
    /aborted/,
  );

  let connection: { destroy(): void };
  hub.send = (response, offset) => {
    connection = response.writeHead(206);
    response.write(weights.subarray(offset, 2000));
    hub.send = send;
  };
  const path = await resolveModelPath(FILE, { onProgress: () => connection.destroy() });
  expect(readFileSync(path)).toEqual(weights);
  expect(hub.downloads.map(({ range }) => range)).toEqual([undefined, "bytes=1000-", "bytes=2000-"]);
  expect(readdirSync(join(hub.cache, "blobs"))).toHaveLength(1);
});

test("starts again where the server ignores ranges", async () => {
  const hub = await startHub();
  hub.send = (response, offset) => response.end(offset ? weights : weights.subarray(0, 1000));
  expect(readFileSync(await resolveModelPath(FILE))).toEqual(weights);
});

test("keeps nothing that fails its checksum", async () => {
  const hub = await startHub();
  hub.send = (response) => response.end(Buffer.alloc(weights.length));
  await expect(resolveModelPath(FILE)).rejects.toThrow(/does not match its checksum/);
  expect(readdirSync(join(hub.cache, "blobs"))).toEqual([]);
});

test("downloads side by side do not disturb each other", async () => {
  await startHub();
  const paths = await Promise.all([FILE, FILE, FILE].map((spec) => resolveModelPath(spec)));
  for (const path of paths) expect(readFileSync(path)).toEqual(weights);
});

test("sends the token, from the variable or else the file, to the hub alone", async () => {
  const hub = await startHub();
  writeFileSync(join(hub.home, "token"), "saved\n");
  await resolveModelPath(FILE);
  expect(new Set(hub.requests.map(({ authorization }) => authorization))).toEqual(new Set(["Bearer saved"]));
  expect(hub.downloads.map(({ authorization }) => authorization)).toEqual([undefined]);
  vi.stubEnv("HF_TOKEN", "given");
  await resolveModelPath(FILE);
  expect(hub.requests.at(-1).authorization).toBe("Bearer given");
});

test("uses the cache when offline, or when the hub is down", async () => {
  const hub = await startHub();
  vi.stubEnv("HF_HUB_CACHE", join(hub.home, "elsewhere"));
  const path = await resolveModelPath(FILE);
  expect(path).toContain("elsewhere");

  hub.status = 503;
  const onNote = vi.fn();
  expect(await resolveModelPath(FILE, { onNote })).toBe(path);
  expect(onNote).toHaveBeenCalledWith(expect.stringContaining("cached copy"));
  await expect(resolveModelPath("hf:me/net/config.json")).rejects.toThrow(/cannot download from .* \(status 503\)/);

  vi.stubEnv("HF_HUB_OFFLINE", "1");
  hub.requests.length = 0;
  expect(await resolveModelPath(FILE)).toBe(path);
  await expectRefusal(resolveModelPath("hf:me/net/config.json"), /HF_HUB_OFFLINE is set/);
  expect(hub.requests).toEqual([]);
});

test("refusals name their cause", async () => {
  const hub = await startHub();
  for (const name of ["hf:net", "hf:../net", "hf:me/net@../x", "hf:me/net/../x"]) {
    await expectRefusal(resolveModelPath(name), /write hf:owner\/name/);
  }
  await expectRefusal(resolveModelPath("hf:me/other"), /no such model, or it is private .* set HF_TOKEN/);
  await expectRefusal(resolveModelPath("hf:me/net@v9"), /has no revision "v9"/);
  await expectRefusal(resolveModelPath("hf:me/net/model.safetensor"), /did you mean "model.safetensors"/);
  Object.assign(hub, { status: 403, code: "GatedRepo" });
  await expectRefusal(resolveModelPath(FILE), /gated; accept its terms/);
});

test("a name stands for the files that loading needs", () => {
  const select = (path, files) => selectFiles({ repo: "me/net", path }, files);
  const model = ["config.json", "model.safetensors", "tokenizer/config.json", "tokenizer/model.safetensors"];
  expect(select("", [...model, "README.md", "best/model.safetensors", "model.onnx"])).toEqual(model);
  expect(select("", ["model.pth", "vqvae.ckpt", "demo.mp4"])).toEqual(["model.pth", "vqvae.ckpt"]);
  const shards = ["a/model-1.safetensors", "a/model-2.safetensors", "a/model.safetensors.index.json"];
  expect(select("a", [...shards, "a/pytorch_model.bin.index.json"])).toEqual(shards);
  expect(select(shards[2], [...shards, "a/config.json"])).toEqual(shards);
  expect(() => select("", shards)).toThrow(/name a file or folder, as in hf:me\/net\/a\//);
});

test("a local path is left alone", async () => expect(await resolveModelPath("runs/demo")).toBe("runs/demo"));

test("goes through the proxy that the environment names, except to the hosts in NO_PROXY", async () => {
  const tunnels = [];
  const proxy = createServer().on("connect", ({ url }, client) => {
    tunnels.push(url);
    const server = connect(Number(url.split(":")[1]), "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
    client.pipe(server).pipe(client);
    for (const socket of [client, server]) socket.on("error", () => socket.destroy());
  });
  await new Promise((resolve) => proxy.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void proxy.close());
  const download = async (noProxy) => {
    await startHub();
    vi.stubEnv("http_proxy", `127.0.0.1:${proxy.address().port}`);
    vi.stubEnv("NO_PROXY", noProxy);
    expect(readFileSync(await resolveModelPath(FILE))).toEqual(weights);
  };
  await download("127.0.0.1");
  expect(tunnels).toEqual([]);
  await download("");
  // The hub, and the storage that it redirects to.
  expect(new Set(tunnels).size).toBe(2);

  vi.stubEnv("HTTPS_PROXY", "socks5://me:secret@127.0.0.1:1");
  await expectRefusal(resolveModelPath(FILE), /^HTTPS_PROXY: not the address of an HTTP proxy; write it as \S+$/);
});

// Preloaded into a command. It logs each moment at which the command changes a file below `root`, reads its `input` or
// starts ffmpeg, and brings about the `fault` just before the moment `at`. FAULT_PLAN holds these as JSON.
import childProcess from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { constants } from "node:os";
import { relative, resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { isMainThread } from "node:worker_threads";

const { root, log, input, fault, at, variant } = JSON.parse(process.env.FAULT_PLAN);
// Read now: once the parent has died, `ppid` names whichever process adopted this one.
const parent = process.ppid;
const counts = new Map();
const pathsOfHandles = new Map();
let hasStruck = false;
let isNested = false;

/** Node's functions call each other, and only the outermost call is a moment. */
function unwatched(work) {
  const before = isNested;
  isNested = true;
  try {
    return work();
  } finally {
    isNested = before;
  }
}

const record = (entry) => unwatched(() => fs.appendFileSync(log, `${JSON.stringify(entry)}\n`));

/** Without the numbers that differ from run to run. */
const plainName = (path) =>
  relative(root, path)
    .replaceAll(/(\.lock|\.partial)-[\da-f]{8}-\d+-\d+/g, "$1")
    .replaceAll(/(?<=\/)[\da-f]{2}(?=\/|$)|[\da-f]{12,}/g, "#");

const STRIKES = {
  kill(tear) {
    tear?.();
    // In a process that the command has forked, either one may be the victim.
    process.kill(process.send && variant ? parent : process.pid, "SIGKILL");
  },
  pause: () => process.kill(process.pid, "SIGSTOP"),
  forbid: () => childProcess.execFileSync("chmod", ["-R", "a-w", root]),
  hideInput: () => fs.renameSync(input, `${input}.away`),
  deleteCache: () => fs.rmSync(process.env.REVERIE_CACHE, { recursive: true, force: true }),
};

/** Tells whether this was the planned moment. */
function reach(action, name, tear) {
  const count = (counts.get(`${action} ${name}`) ?? 0) + 1;
  counts.set(`${action} ${name}`, count);
  const moment = `${action} ${name} ${count}`;
  const strikes = moment === at;
  hasStruck ||= strikes;
  record(strikes ? { struck: moment, pid: process.pid } : { moment });
  if (strikes) unwatched(() => STRIKES[fault]?.(tear));
  return strikes;
}

function refuse(code, path) {
  throw Object.assign(new Error(`${code}: injected, '${path}'`), { code, errno: -constants.errno[code], path });
}

/** `action` is "read", "create", "write", "move" or "remove". `tear` does half of a write. */
function meet(action, target, tear) {
  const path = typeof target === "string" ? resolve(target) : pathsOfHandles.get(target);
  if (isNested || !action || !(action === "read" ? path === input : path?.startsWith(`${root}/`))) return;
  const isFirst = reach(action, plainName(path), tear);
  if (!hasStruck || action === "read") return;
  if (fault === "readOnly") refuse(variant ? "EROFS" : "EACCES", path);
  if (fault === "full" && action === "write") {
    if (isFirst && tear) unwatched(tear);
    refuse(variant ? "ENOSPC" : "EDQUOT", path);
  }
}

const exists = (path) => unwatched(() => fs.existsSync(path));
const halfOf = (data) => (data.length && !Array.isArray(data) ? data.slice(0, data.length >> 1) : new Uint8Array(16));
const writing = (flag) => (path, data) =>
  data === "" ? meet("create", path) : meet("write", path, () => fs.writeFileSync(path, halfOf(data), { flag }));
const opening = (path, flags = "r") => {
  const writes = typeof flags === "number" ? flags & (fs.constants.O_WRONLY | fs.constants.O_RDWR) : flags !== "r";
  meet(writes ? "create" : "read", path);
};

const WATCHERS = {
  writeFile: writing("w"),
  appendFile: writing("a"),
  copyFile(from, to) {
    meet("read", from);
    meet("write", to);
  },
  write: (handle) => meet("write", handle),
  open: opening,
  mkdir: (path) => exists(path) || meet("create", path),
  truncate: (path) => meet("remove", path),
  rename: (_, to) => meet("move", to),
  rm: (path) => exists(path) && meet("remove", path),
  rmdir: (path) => meet("remove", path),
  stat: (path) => meet("read", path),
  readFile: (path) => meet("read", path),
};

function watchFiles(name, watch) {
  const [blocking, promising] = [fs[`${name}Sync`], fs.promises[name]];
  fs[`${name}Sync`] = (...args) => {
    watch(...args);
    const result = unwatched(() => blocking(...args));
    if (name === "open") pathsOfHandles.set(result, typeof args[0] === "string" ? resolve(args[0]) : undefined);
    return result;
  };
  if (!promising) return;
  fs.promises[name] = async (...args) => {
    watch(...args);
    const result = await promising(...args);
    if (name === "open") {
      const write = result.write.bind(result);
      result.write = async (...parts) => meet("write", args[0]) ?? write(...parts);
    }
    return result;
  };
}

/** Lets the start of ffmpeg's log and output through, as if it had got that far, and then dies. */
const DYING = '{ "$0" "$@" 2>&1 1>&3 | head -n 12 >&2; } 3>&1 | head -c 4000; kill -s "$DEATH" $$';

function watchFfmpeg() {
  const { spawn } = childProcess;
  childProcess.spawn = (program, args, options) => {
    const source = args[args.indexOf("-i") + 1];
    meet("read", source.replace(/^file:/, ""));
    const dies = reach("ffmpeg", source.startsWith("pipe:") ? "writing" : "reading") && fault === "ffmpeg";
    const env = { ...options.env, DEATH: variant ? "KILL" : "TERM" };
    const child = dies
      ? spawn("sh", ["-c", DYING, program, ...args], { ...options, env })
      : spawn(program, args, options);
    record({ pid: child.pid });
    return child;
  };
}

/** HDF5 stamps its objects with the time, and outputs are compared byte for byte. */
function stopHdf5Clock() {
  const { now } = Date;
  Date.now = () => (new Error().stack.split("\n")[2]?.includes("h5wasm") ? 1e12 : now());
}

if (isMainThread) {
  // These runs are too short to repay the optimizing compiler, which would add a third to their cost.
  setFlagsFromString("--no-opt");
  stopHdf5Clock();
  record({ pid: process.pid });
  for (const [name, watch] of Object.entries(WATCHERS)) watchFiles(name, watch);
  watchFfmpeg();
  syncBuiltinESMExports();
}

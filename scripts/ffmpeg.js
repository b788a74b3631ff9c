// Makes sure that @reverie/media will find an ffmpeg. It runs before the build, so it cannot ask that package.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import { root } from "./workspace.js";

const requireFromMedia = createRequire(join(root, "packages", "data", "media", "package.json"));

/** Each system's package manager, with the commands that install ffmpeg. */
const INSTALLERS = {
  linux: [
    ["apt-get update", "apt-get install --yes --no-install-recommends ffmpeg"],
    ["dnf install --assumeyes ffmpeg"],
    ["apk add ffmpeg"],
    ["pacman --sync --noconfirm ffmpeg"],
    ["zypper --non-interactive install ffmpeg"],
  ],
  freebsd: [["pkg install --yes ffmpeg"]],
  darwin: [["brew install ffmpeg"]],
  win32: [["winget install Gyan.FFmpeg"]],
};

const DOWNLOAD_TIMEOUT_MS = 180_000;

const runs = (program, ...args) => spawnSync(program, args, { stdio: "ignore" }).status === 0;

/** The optional package's binary and install script, if the package is there. */
function ffmpegStatic() {
  try {
    return { binary: requireFromMedia("ffmpeg-static"), script: requireFromMedia.resolve("ffmpeg-static/install.js") };
  } catch {
    return {};
  }
}

function download({ binary, script }) {
  if (!binary) return false;
  if (runs(binary, "-version")) return true;
  console.error("ffmpeg was not found; downloading it.");
  spawnSync(process.execPath, [script], { stdio: ["ignore", 2, "ignore"], timeout: DOWNLOAD_TIMEOUT_MS });
  return runs(binary, "-version");
}

function systemCommands() {
  const installers = INSTALLERS[process.platform] ?? [];
  if (installers.length === 1) return installers[0];
  return installers.find(([command]) => runs(command.split(" ")[0], "--version")) ?? [];
}

function install(commands) {
  for (const command of commands) {
    console.error(`Installing ffmpeg: ${command}`);
    const [program, ...args] = command.split(" ");
    spawnSync(program, args, { stdio: ["ignore", 2, 2], env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
  }
  return runs("ffmpeg", "-version");
}

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Returns once there is a working ffmpeg. Otherwise it says how to get one and ends this process. */
export function ensureFfmpeg() {
  const named = process.env.FFMPEG_PATH;
  if (named && !runs(named, "-version")) fail(`FFMPEG_PATH: "${named}" does not run; point it at ffmpeg, or unset it`);
  if (named || runs("ffmpeg", "-version") || download(ffmpegStatic())) return;

  const commands = systemCommands();
  // Homebrew refuses to run as root.
  const needsRoot = !["darwin", "win32"].includes(process.platform);
  const isRoot = process.getuid?.() === 0;
  if (needsRoot && isRoot && install(commands)) return;
  const lines = commands.map((command) => `\n  ${needsRoot && !isRoot ? "sudo " : ""}${command}`);
  fail(`ffmpeg could not be downloaded. Install it, or set FFMPEG_PATH, then try again.${lines.join("")}`);
}

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { golden, sharedData } from "../support/shared.js";
import { noWebGpu } from "../support/webgpu.js";
import type { Snippet } from "./pages.js";
import { ORIGINALS, standInsOf } from "./stand-ins.js";

/** Something that a machine may lack. A command that uses it is then skipped, with its name. */
export interface Tool {
  readonly name: string;
  isUsedBy(text: string): boolean;
  isHere(): boolean | Promise<boolean>;
}

function tool(name: string, pattern: RegExp, look: Tool["isHere"]): Tool {
  let found: ReturnType<typeof look> | undefined;
  return { name, isUsedBy: (text) => pattern.test(text), isHere: () => (found ??= look()) };
}

function succeeds(program: string, ...args: string[]): boolean {
  return spawnSync(program, args, { stdio: "ignore", timeout: 60_000 }).status === 0;
}

function inPython(library: string, pattern: RegExp): Tool {
  const program = `import importlib.util as u; assert u.find_spec("${library}")`;
  return tool(`${library} in python3`, pattern, () => succeeds("python3", "-c", program));
}

async function hubAnswers(): Promise<boolean> {
  const url = `${process.env.HF_ENDPOINT ?? "https://huggingface.co"}/timm/resnet18.a1_in1k/resolve/main/config.json`;
  const response = await fetch(url, { signal: AbortSignal.timeout(30_000) }).catch(() => undefined);
  return Boolean(response?.ok);
}

export const BROWSER = tool("Chromium", /^\/\/ In a browser|dist\/page\.js/, async () =>
  Boolean((await import("../../bench/dist/browser.js")).findChromium()),
);
export const HUB = tool("the Hugging Face hub", /^reverie .* hf:|dist\/(llama|wording)\.js/s, hubAnswers);
export const REGISTRY = tool("an npm registry", /^(npm install|npx --no) /, () =>
  succeeds("npm", "view", "zod", "name"),
);

const TOOLS: readonly Tool[] = [
  BROWSER,
  HUB,
  REGISTRY,
  tool("Open MPI", /^mpirun | --(ranks|gpus|num-gpus) [2-9]/, () => succeeds("mpirun", "--version")),
  tool("the shared footage", /\.\.\/shared\/data\//, () => existsSync(sharedData())),
  tool("WebGPU", /--device webgpu|devices\/main\.js compare/, () => !noWebGpu),
  tool("TensorBoard", /^tensorboard /, () => succeeds("tensorboard", "--version")),
  inPython("torch", /^npm run bench|dist\/llama\.js/),
  inPython("transformers", /dist\/llama\.js/),
  inPython("faiss", /dist\/quantizers\.js/),
];

export const toolsOf = ({ text }: Snippet): Tool[] => TOOLS.filter((one) => one.isUsedBy(text));

/** Later commands build on the originals' files, so a page stops at the first that needs one. */
export const GOLDEN: Tool = {
  name: "the golden files",
  isUsedBy: (text) => standInsOf(text).some((name) => name in ORIGINALS),
  isHere: () => existsSync(golden()),
};

import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { InputError, messageOf, type TaskOptions } from "@reverie/base";
import { configureRuntime, type Executor } from "@reverie/tensor";
import type { Tfjs } from "./convert.js";
import { tfjsExecutor } from "./executor.js";

/** Fastest first. */
const PACKAGES = ["@tensorflow/tfjs-node-gpu", "@tensorflow/tfjs-node", "@tensorflow/tfjs"];

export interface TfjsOptions extends Pick<TaskOptions, "onNote"> {
  /** Where to look before this package's own surroundings. Default: the working directory. */
  readonly folder?: string;
}

function locate(name: string, folder: string): string | undefined {
  for (const from of [join(resolve(folder), "index.js"), import.meta.url]) {
    try {
      return createRequire(from).resolve(name);
    } catch {
      // Not installed there.
    }
  }
  return undefined;
}

/** The executor of the fastest TensorFlow.js that is installed and loads. A note names each that does not load. */
export async function openInstalledTfjs({ folder = ".", onNote }: TfjsOptions = {}): Promise<Executor> {
  for (const name of PACKAGES) {
    const path = locate(name, folder);
    if (!path) continue;
    try {
      const library: Tfjs = createRequire(path)(path);
      // Otherwise it checks shapes that are checked already, and advertises its native package on the console.
      library.enableProdMode();
      await library.ready();
      return tfjsExecutor(library);
    } catch (error) {
      onNote?.(`${name} is installed but does not load: ${messageOf(error).split("\n")[0]}`);
    }
  }
  throw new InputError(`backend tfjs: TensorFlow.js was not found; npm install one of ${PACKAGES.join(", ")}`);
}

/** Functions compiled from now on run on the installed TensorFlow.js. */
export async function useInstalledTfjs(options?: TfjsOptions): Promise<void> {
  configureRuntime({ executor: await openInstalledTfjs(options) });
}

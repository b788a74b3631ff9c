import { existsSync } from "node:fs";
import { InputError } from "@reverie/base/errors";

/** What NVIDIA's driver adds on Linux, and under WSL. */
const SIGNS_OF_CUDA = ["/dev/nvidiactl", "/usr/lib/wsl/lib/libcuda.so.1"];

type Flags = Readonly<Partial<Record<"threads" | "device" | "half" | "backend", unknown>>>;

/** Commands do not pay for loading the engine here, unless they are given one of its flags or there is a GPU to try. */
export async function configureEngine(flags: Flags, onNote: (note: string) => void): Promise<void> {
  const { threads, backend } = flags;
  if (threads !== undefined) {
    if (!(typeof threads === "number" && Number.isInteger(threads) && threads >= 1)) {
      throw new InputError(`--threads must be a whole number, at least 1 (got ${threads})`);
    }
    (await import("@reverie/tensor")).configureRuntime({ threads });
  }
  const half = flags.half === true;
  process.env.REVERIE_ENGINE = JSON.stringify({ device: flags.device, half, backend });
  if (backend === "tfjs") {
    if (half || (flags.device ?? "auto") !== "auto") {
      throw new InputError(
        "--backend tfjs runs in float32, where the installed TensorFlow.js does; leave out --device and --half",
      );
    }
    return (await import("@reverie/tfjs/node")).useInstalledTfjs({ onNote });
  }
  const device = flags.device ?? (process.env.REVERIE_DEVICE || undefined);
  if (device === undefined && !half && !SIGNS_OF_CUDA.some((path) => existsSync(path))) return;
  await (await import("@reverie/tensor/node")).useDevice(String(device ?? "auto"), { half, onNote });
}

/** In a process that a command has forked: runs models where that command's flags said. */
export function inheritEngine(onNote: (note: string) => void = () => undefined): Promise<void> {
  return configureEngine(JSON.parse(process.env.REVERIE_ENGINE ?? "{}"), onNote);
}

// The worker that models run in. Its first message says which device to use, and the others are requests.
import { type BrowserOptions, joinRuntimeThreads, startBrowserRuntime } from "@reverie/tensor/browser";
import { createEngine } from "./engine/engine.js";
import { type Request, serveEngine } from "./engine/remote.js";

function serve(runtime: BrowserOptions): void {
  const engine = createEngine({
    async start({ onNote }) {
      const { device, threads } = await startBrowserRuntime({ ...runtime, onNote });
      return device === "webgpu" ? "WebGPU" : threads > 1 ? `WASM, ${threads} threads` : "WASM";
    },
  });
  const listener = serveEngine(engine, (reply) => postMessage(reply));
  self.onmessage = ({ data }: MessageEvent<Request>) => listener(data);
}

if (!joinRuntimeThreads()) self.onmessage = ({ data }: MessageEvent<BrowserOptions>) => serve(data);

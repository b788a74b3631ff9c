export {
  type BrowserOptions,
  type BrowserRuntime,
  joinRuntimeThreads,
  startBrowserRuntime,
  webGpuExecutor,
} from "./platform/browser.js";

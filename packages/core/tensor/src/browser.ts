export {
  type BrowserOptions,
  type BrowserRuntime,
  joinRuntimeThreads,
  startBrowserRuntime,
} from "./platform/browser.js";

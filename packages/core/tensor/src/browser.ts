export { type BrowserOptions, type BrowserRuntime, startBrowserRuntime } from "./platform/browser.js";

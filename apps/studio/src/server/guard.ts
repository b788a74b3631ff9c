import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { Refusal } from "./http.js";

export const HEADERS = {
  "content-security-policy":
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:; media-src 'self' blob:; object-src 'none'; base-uri 'none'; frame-ancestors 'none'",
  // These two isolate the page, which is what lets WASM use threads.
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "referrer-policy": "same-origin",
};

/** For reports and plots, which come from a folder that anyone may have written. */
export const INERT = "sandbox; default-src 'none'; img-src data:; style-src 'unsafe-inline'";

/** Another site reaches a local server by pointing a name of its own at it. It cannot do that with an address. */
function isOurs(host: string, boundTo: string): boolean {
  const name = /^(?:\[([\da-f:.]+)\]|([^:]+))(?::\d+)?$/.exec(host.toLowerCase())?.slice(1).join("") ?? "";
  return name === "localhost" || name === boundTo.toLowerCase() || isIP(name) !== 0;
}

/** Refuses a request that another site's page has made. */
export function requireOwnPage({ headers }: IncomingMessage, boundTo: string): void {
  const { host = "", origin } = headers;
  if (!isOurs(host, boundTo)) {
    throw new Refusal(403, `the studio does not answer to the host "${host}"; use its address, or name it with --host`);
  }
  if (origin !== undefined && origin !== `http://${host}`) {
    throw new Refusal(403, `requests from ${origin} are refused; use the studio's own page`);
  }
}

/** A link from another site may open the page, but may not set the server to work. */
export function requireSameSite({ headers }: IncomingMessage): void {
  const site = headers["sec-fetch-site"] ?? "none";
  if (site !== "none" && site !== "same-origin") {
    throw new Refusal(403, "requests from other sites are refused; use the studio's own page");
  }
}

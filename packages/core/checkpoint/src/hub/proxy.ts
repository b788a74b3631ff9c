import { InputError } from "@reverie/base";
import type { Response as ProxiedResponse } from "undici";

export type Answer = Response | ProxiedResponse;
export type Question = Pick<RequestInit, "method" | "redirect" | "signal"> & { headers?: Record<string, string> };
export type Fetch = (url: string | URL, init: Question) => Promise<Answer>;

function proxyIn(variable: string): string | undefined {
  const value = process.env[variable.toLowerCase()] || process.env[variable];
  if (!value) return undefined;
  // Other clients take "host:port" too.
  const url = value.includes("://") ? value : `http://${value}`;
  if (/^https?:/i.test(url) && URL.canParse(url)) return url;
  // The value may hold a password, so it is not quoted.
  throw new InputError(`${variable}: not the address of an HTTP proxy; write it as http://HOST:PORT`);
}

/** `fetch`, through the proxy that the environment names. Node's own ignores it. */
export async function environmentFetch(): Promise<Fetch> {
  const [httpProxy, httpsProxy] = ["HTTP_PROXY", "HTTPS_PROXY"].map(proxyIn);
  if (!httpProxy && !httpsProxy) return fetch;
  const undici = await import("undici");
  const dispatcher = new undici.EnvHttpProxyAgent({ httpProxy, httpsProxy });
  return (url, init) => undici.fetch(url, { ...init, dispatcher });
}

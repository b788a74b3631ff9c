import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { isIPv6 } from "node:net";
import { InputError, type TaskOptions } from "@reverie/base";
import { errorCode } from "@reverie/base/node";
import { HEADERS, requireOwnPage } from "./guard.js";
import { sendError } from "./http.js";
import { Site, type SiteOptions } from "./routes.js";

const DEFAULT_PORT = 7310;
const PORTS_TRIED = 20;
const LOOPBACK = /^(localhost|127\.[\d.]+|::1)$/;

export interface ServeOptions extends SiteOptions, Pick<TaskOptions, "onNote"> {
  readonly host: string;
  /** 0 takes any free one. Default: the first free one from 7310 on. */
  readonly port?: number;
}

export interface Serving {
  readonly url: string;
  close(): Promise<void>;
}

function listenError(error: unknown, host: string, port: number): unknown {
  const code = errorCode(error);
  if (code === "EADDRINUSE") return new InputError(`--port: ${port} is in use; choose another, or 0 for any free one`);
  if (code === "EACCES") return new InputError(`--port: only root may use ${port}; choose one above 1023`);
  if (code === "EADDRNOTAVAIL" || code === "ENOTFOUND" || code === "EAI_AGAIN" || code === "EINVAL") {
    return new InputError(`--host: ${host} is no address of this machine; leave it out, or give one that is`);
  }
  return error;
}

async function listen(server: Server, { host, port: asked }: ServeOptions): Promise<number> {
  for (let port = asked ?? DEFAULT_PORT; ; port++) {
    try {
      await once(server.listen(port, host), "listening");
      const address = server.address();
      return typeof address === "object" && address ? address.port : port;
    } catch (error) {
      const triesAgain = asked === undefined && errorCode(error) === "EADDRINUSE" && port < DEFAULT_PORT + PORTS_TRIED;
      if (!triesAgain) throw listenError(error, host, port);
    }
  }
}

export async function serve(options: ServeOptions): Promise<Serving> {
  const { host, onNote } = options;
  const site = new Site(options);
  const server = createServer(async (request, response) => {
    try {
      for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
      requireOwnPage(request, host);
      await site.answer(request, response);
    } catch (error) {
      sendError(request, response, error);
    }
  });
  const port = await listen(server, options);
  if (!LOOPBACK.test(host)) onNote?.(`there is no password: whoever reaches ${host} can read and run these models`);
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${port}/`,
    async close() {
      server.close();
      server.closeAllConnections();
      await site.dispose();
    },
  };
}

/** Resolves at Ctrl-C. */
export async function interrupted(signal: AbortSignal): Promise<void> {
  if (!signal.aborted) await once(signal, "abort");
}

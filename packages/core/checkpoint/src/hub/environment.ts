import { readFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { InputError } from "@reverie/base";
import { isWebUrl } from "../platform/platform.js";
import { DEFAULT_ENDPOINT } from "./name.js";
import { environmentFetch, type Fetch } from "./proxy.js";

/** What the standard Hugging Face client takes from its environment variables. */
export interface HubEnvironment {
  readonly endpoint: string;
  readonly cache: string;
  readonly token?: string;
  readonly offline: boolean;
  /** How long to wait for facts about a repository or file. */
  readonly timeoutMs: number;
  readonly fetch: Fetch;
}

const isOn = (value = ""): boolean => /^(1|on|yes|true)$/i.test(value);
const expand = (path: string): string => resolve(path.replace(/^~(?=$|[/\\])/, homedir));

export async function hubEnvironment(): Promise<HubEnvironment> {
  const { env } = process;
  const endpoint = (env.HF_ENDPOINT || DEFAULT_ENDPOINT).replace(/\/+$/, "");
  if (!isWebUrl(endpoint) || !URL.canParse(endpoint)) {
    throw new InputError(`HF_ENDPOINT: "${endpoint}" is not a web address; start it with https://`);
  }
  const home = expand(env.HF_HOME || join(env.XDG_CACHE_HOME || "~/.cache", "huggingface"));
  const savedToken = (): Promise<string> =>
    readFile(expand(env.HF_TOKEN_PATH || join(home, "token")), "utf8").catch(() => "");
  const token = isOn(env.HF_HUB_DISABLE_IMPLICIT_TOKEN)
    ? ""
    : (env.HF_TOKEN || env.HUGGING_FACE_HUB_TOKEN || (await savedToken())).trim();
  // `fetch` would refuse such a header with a message that quotes it.
  if (/[^!-~]/.test(token)) throw new InputError("HF_TOKEN: the token has spaces or stray characters; copy it again");
  const seconds = Number(env.HF_HUB_ETAG_TIMEOUT);
  return {
    endpoint,
    cache: expand(env.HF_HUB_CACHE || env.HUGGINGFACE_HUB_CACHE || join(home, "hub")),
    token: token || undefined,
    offline: isOn(env.HF_HUB_OFFLINE || env.TRANSFORMERS_OFFLINE),
    timeoutMs: Math.min(2 ** 31 - 1, Math.ceil(1000 * (seconds > 0 ? seconds : 10))),
    fetch: await environmentFetch(),
  };
}

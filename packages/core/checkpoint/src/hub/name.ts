import { InputError } from "@reverie/base";

export const DEFAULT_ENDPOINT = "https://huggingface.co";

/** The `cause` of a refusal where the repository is there, and the file is not. */
export const NO_SUCH_FILE = "no such file";

export interface HubName {
  /** "owner/name". */
  readonly repo: string;
  readonly revision: string;
  /** A file or folder in the repository; empty for all of it. */
  readonly path: string;
}

/** Whether `path` stays inside the folder that it is joined to, on any system. */
export function isInnerPath(path: string): boolean {
  return path.split("/").every((part) => !/^\.{0,2}$|[\\:\0]/.test(part));
}

/** Parses `hf:owner/name[@revision][/path]`. Anything that does not start with `hf:` gives `undefined`. */
export function parseHubName(text: string): HubName | undefined {
  if (!text.startsWith("hf:")) return undefined;
  const match = /^hf:(?:\/\/)?([\w.-]+\/[\w.-]+)(?:@(refs\/pr\/\d+|[^/]+))?(?:\/(.*?))?\/?$/.exec(text);
  const [, repo = "", escaped = "main", path = ""] = match ?? [];
  const revision = escaped.replace(/%2F/gi, "/");
  if (![repo, revision, path || "any"].every(isInnerPath)) {
    throw new InputError(`${text}: not a model's name; write hf:owner/name, or hf:owner/name@revision/file`);
  }
  return { repo, revision, path };
}

export function fileUrl(endpoint: string, { repo, revision, path }: HubName): string {
  const file = path.split("/").map(encodeURIComponent).join("/");
  return `${endpoint}/${repo}/resolve/${encodeURIComponent(revision)}/${file}`;
}

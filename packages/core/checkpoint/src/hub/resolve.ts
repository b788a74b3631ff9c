import { existsSync } from "node:fs";
import { copyFile, mkdir, readFile, symlink, writeFile } from "node:fs/promises";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, type TaskOptions } from "@reverie/base";
import { fileError, writeAtomically } from "@reverie/base/node";
import { COMMIT, HubClient, type RemoteFile, UnreachableError } from "./client.js";
import { downloadBlob } from "./download.js";
import { hubEnvironment } from "./environment.js";
import { requireMemoryFor } from "./memory.js";
import { type HubName, parseHubName } from "./name.js";
import { isWeights, selectFiles } from "./selection.js";

/**
 * The local path of a model. `hf:owner/name[@revision][/file]` is first downloaded to the standard Hugging Face
 * cache, unless it is there already. Other paths are returned as they are.
 */
export async function resolveModelPath(spec: string, options: TaskOptions = {}): Promise<string> {
  const name = parseHubName(spec);
  if (!name) return spec.startsWith("file://") ? fileURLToPath(spec) : spec;
  const environment = await hubEnvironment();
  const folder = join(environment.cache, `models--${name.repo.replace("/", "--")}`);
  const cached = await cachedPath(folder, name);
  if (environment.offline) {
    if (cached) return cached;
    throw new InputError(`${spec}: not in ${environment.cache}, and HF_HUB_OFFLINE is set; unset it to download`);
  }

  const client = new HubClient(environment, options.signal);
  const listing = await client.list(name).catch((error: unknown) => {
    if (!cached || !(error instanceof UnreachableError)) throw error;
    options.onNote?.(`${environment.endpoint} cannot be reached, so the cached copy of ${spec} is used`);
    return cached;
  });
  if (typeof listing === "string") return listing;

  const { commit, files } = listing;
  try {
    const wanted = selectFiles(name, files).map((path) => ({ ...name, revision: commit, path }));
    const weights = wanted.filter(({ path }) => isWeights(path));
    // Settings come first, since they tell how much memory the weights will take.
    for (const file of wanted) if (!isWeights(file.path)) await cacheFile(client, folder, file, options);
    if (weights.some((file) => !existsSync(linkOf(folder, file)))) {
      const described = await Promise.all(weights.map((file) => client.describe(file)));
      await requireMemoryFor(spec, described, join(dirname(linkOf(folder, weights[0])), "config.json"));
      for (const file of described) await cacheFile(client, folder, file.name, options, file);
    }
    // The branch moves only once its files are here.
    if (name.revision !== commit && (await cachedCommit(folder, name)) !== commit) {
      await writeAtomically(join(folder, "refs", name.revision), (temporary) => writeFile(temporary, commit));
    }
  } catch (error) {
    throw fileError(folder, error);
  }
  return join(folder, "snapshots", commit, name.path);
}

async function cachedCommit(folder: string, { revision }: HubName): Promise<string | undefined> {
  if (COMMIT.test(revision)) return revision;
  return (await readFile(join(folder, "refs", revision), "utf8").catch(() => undefined))?.trim();
}

async function cachedPath(folder: string, name: HubName): Promise<string | undefined> {
  const commit = await cachedCommit(folder, name);
  const path = commit && join(folder, "snapshots", commit, name.path);
  return path && existsSync(path) ? path : undefined;
}

const linkOf = (folder: string, { revision, path }: HubName): string => join(folder, "snapshots", revision, path);

/** Contents are stored once, in `blobs/`, and each commit's folder in `snapshots/` links to them. */
async function cacheFile(
  client: HubClient,
  folder: string,
  name: HubName,
  options: TaskOptions,
  described?: RemoteFile,
): Promise<void> {
  const link = linkOf(folder, name);
  if (existsSync(link)) return;
  const file = described ?? (await client.describe(name));
  const blob = join(folder, "blobs", file.etag);
  if (!existsSync(blob)) await downloadBlob(client, file, blob, options);
  await mkdir(dirname(link), { recursive: true });
  await symlink(relative(dirname(link), blob), link).catch(async () => {
    // Windows allows links only in developer mode.
    if (!existsSync(link)) await writeAtomically(link, (temporary) => copyFile(blob, temporary));
  });
}

import { decodeText, InputError, isRecord, messageOf, type TaskOptions } from "@reverie/base";
import { platform } from "#platform";
import { NO_SUCH_FILE } from "./hub/name.js";
import { requireHeaderSize } from "./limits.js";
import { findSource, locationBeside } from "./source.js";

/** The text of the file `name` in the folder of `file`, such as a checkpoint's `location`, if there is one. From the hub, it alone is downloaded. */
export async function readTextBeside(
  file: string,
  name: string,
  options: TaskOptions = {},
): Promise<string | undefined> {
  const location = await platform.resolve(locationBeside(file, name), options).catch((error: unknown) => {
    if (!(error instanceof InputError && error.cause === NO_SUCH_FILE)) throw error;
  });
  const source = location && (await findSource(location, options));
  if (!source) return undefined;
  requireHeaderSize(source.name, source.size);
  return decodeText(await source.read());
}

/** The same for a JSON object. These may hold a vocabulary, so the limit for settings does not apply. */
export async function readJsonBeside(
  file: string,
  name: string,
  options: TaskOptions = {},
): Promise<Record<string, unknown> | undefined> {
  const text = await readTextBeside(file, name, options);
  if (text === undefined) return undefined;
  try {
    const value: unknown = JSON.parse(text);
    if (isRecord(value)) return value;
    throw new Error("it holds no object");
  } catch (error) {
    const cause = `not valid JSON (${messageOf(error)})`;
    throw new InputError(`${locationBeside(file, name)}: ${cause}; correct it, or get a new copy`, { cause: error });
  }
}

import { InputError, parseSettings } from "@reverie/base";
import { z } from "zod";
import { type Footage, FootageOptions } from "./options.js";

const AmongOthers = z.object(FootageOptions.shape);

/** Checks the footage options among a call's other options. */
export function parseFootage(options: FootageOptions): Footage {
  const footage = parseSettings(AmongOthers, options, "");
  const { start = 0, end } = footage;
  if (end !== undefined && end <= start)
    throw new InputError(`end: ${end} s is not after the start, ${start} s; raise it`);
  return footage;
}

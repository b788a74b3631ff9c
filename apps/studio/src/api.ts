// What the page and its host tell each other. The host is the studio's server, or the files of an exported page.
import type { Frame } from "@reverie/media/frames";
import type { Ability } from "@reverie/player/engine";

export const CATALOG_FILE = "catalog.json";
export const CATALOG_VERSION = 1;

/** A model, a run, or both. */
export interface Entry {
  /** Its path in URLs, before encoding. */
  readonly id: string;
  readonly name: string;
  readonly kind?: string;
  /** Absent while a run has saved no model, and for kinds that no view takes. */
  readonly ability?: Ability;
  readonly step?: number;
  /** Changes whenever its weights do. */
  readonly version: string;
  readonly bytes: number;
  readonly place: "page" | "server";
  readonly isRun: boolean;
  /** The synthetic world that a bundled model knows. */
  readonly world?: string;
  /** Why the folder cannot be opened. */
  readonly problem?: string;
}

export interface Catalog {
  readonly formatVersion: number;
  readonly title: string;
  /** "studio" has every view. "play" has one run, and "export" one model and no server. */
  readonly mode: "studio" | "play" | "export";
  readonly entries: readonly Entry[];
  /** The synthetic worlds that the server draws. */
  readonly worlds?: readonly string[];
  readonly uploadBytes?: number;
  /** How many files an exported page has in `clips/`. */
  readonly clips?: number;
}

export interface Clip {
  readonly frames: readonly Frame[];
  readonly fps?: number;
  readonly notes: readonly string[];
}

export interface Upload {
  /** Names it as a clip's source. */
  readonly source: string;
  readonly seconds: number;
}

const CHUNK = 0x8000;

function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += CHUNK) {
    text += String.fromCharCode(...bytes.subarray(start, start + CHUNK));
  }
  return btoa(text);
}

/** One line of JSON, in which bytes are `{ "base64": … }`. */
export function toWire(value: unknown): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, name, item: unknown) {
    // `item` has been through `toJSON`, which spells out a Buffer.
    const raw = this[name];
    return raw instanceof Uint8Array ? { base64: toBase64(raw) } : item;
  });
}

export function fromWire<T>(text: string): T {
  return JSON.parse(text, (_, item: unknown) =>
    typeof item === "object" && item !== null && "base64" in item && typeof item.base64 === "string"
      ? Uint8Array.from(atob(item.base64), (character) => character.charCodeAt(0))
      : item,
  );
}

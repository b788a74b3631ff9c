import type { TaskOptions } from "@reverie/base";
import type { z } from "zod";
import { renderResult } from "./render.js";

/** `signal` aborts at the first Ctrl-C. Progress and notes go to standard error. */
export type CommandContext = Required<TaskOptions>;

interface AliasValues {
  /** What follows the flag: one value (the default), several as in `--downsample 4 4 4`, or nothing. */
  readonly takes?: "value" | "list" | "nothing";
  /** The value to pass on. By default it is the one given, a list of those given, or "true" for none. */
  readonly convert?: (values: readonly string[]) => string;
}

/** Another tool's flag: the name of one of our options, a key for `--set`, or the reason it has no effect here. */
export type Alias<Name extends string = string> =
  Name | (AliasValues & ({ readonly to: Name } | { readonly set: string } | { readonly ignored: string }));

type OptionName<Schema extends z.ZodObject> = keyof Schema["shape"] & string;

export interface CommandDefinition<Schema extends z.ZodObject, Result> {
  readonly summary: string;
  /** One flag per field: `topK` is `--top-k`, an array repeats, a boolean also has `--no-`, `.describe` is the help. */
  readonly options: Schema;
  /** Fields that are given by position instead. The last may be an array. */
  readonly positionals?: readonly OptionName<Schema>[];
  /** By the flag's name without its dashes. */
  readonly aliases?: Readonly<Record<string, Alias<OptionName<Schema>>>>;
  /** The result is printed, as JSON under `--json`. Import heavy packages in here, so that `--help` stays quick. */
  run(options: z.output<Schema>, context: CommandContext): Result | Promise<Result>;
  /** The result as text, in place of the default lines and tables. */
  render?(result: Result): string;
}

export interface Command<Schema extends z.ZodObject = z.ZodObject, Result = unknown>
  extends Omit<CommandDefinition<Schema, Result>, "positionals" | "aliases"> {
  readonly positionals: readonly string[];
  readonly aliases: Readonly<Record<string, Alias>>;
  render(result: Result): string;
}

export interface Group {
  readonly summary: string;
  readonly commands: Readonly<Record<string, Command | Group | Lazy>>;
}

export interface Lazy {
  readonly summary: string;
  load(): Promise<Command | Group>;
}

export function command<Schema extends z.ZodObject, Result>(
  definition: CommandDefinition<Schema, Result>,
): Command<Schema, Result> {
  const { positionals = [], aliases = {}, render = renderResult } = definition;
  return { ...definition, positionals, aliases, render };
}

/** Commands under one name, listed in help in the order given. */
export function group(definition: Group): Group {
  return definition;
}

/** A command or group that is imported only when it is named. Its parent's help shows `summary`. */
export function lazy(summary: string, load: () => Promise<Command | Group>): Lazy {
  return { summary, load };
}

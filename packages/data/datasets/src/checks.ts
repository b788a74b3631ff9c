import { InputError, suggest } from "@reverie/base";

export function requireWhole(values: Readonly<Record<string, number | undefined>>, least: number): void {
  for (const [name, value] of Object.entries(values)) {
    if (value !== undefined && !(Number.isSafeInteger(value) && value >= least)) {
      throw new InputError(`${name} is ${value}; give a whole number of at least ${least}`);
    }
  }
}

/** For callers whom no type checker holds to the choices. */
export function requireChoice<Name extends string>(noun: string, name: string, choices: readonly Name[]): Name {
  const choice = choices.find((known) => known === name);
  if (!choice) throw new InputError(`unknown ${noun} "${name}"; ${suggest(name, choices)}`);
  return choice;
}

// A record is a map of facts, stored as a line for each: its name, a tab and its text.

export const formatRecord = (facts) =>
  [...facts.keys()]
    .sort()
    .map((name) => `${name}\t${facts.get(name)}\n`)
    .join("");

export const parseRecord = (text) =>
  new Map(text.split(/\r?\n/).flatMap((line) => (line ? [line.split(/\t(.*)/, 2)] : [])));

/** Ends the text of a flag or member that users cannot leave out. Adding one to something old breaks their code. */
export const REQUIRED = "(required)";

const ownerOf = (name) => name.replace(/[ .][^ .]*$/, "");

/** What went, what changed and what is new, each as lines to print. The parts of a thing are not listed beside it. */
export function compareRecords(before, after) {
  const onlyIn = (facts, other) =>
    [...facts.keys()].filter((name) => !other.has(name) && (other.has(ownerOf(name)) || !facts.has(ownerOf(name))));
  const isDemand = (name) => after.get(name).endsWith(REQUIRED) && before.has(ownerOf(name));
  const fresh = onlyIn(after, before);
  const changed = [...before].filter(([name, text]) => after.has(name) && after.get(name) !== text);
  return {
    removed: onlyIn(before, after),
    changed: [
      ...changed.map(([name, text]) => `${name}\n    was ${text}\n    now ${after.get(name)}`),
      ...fresh.filter(isDemand).map((name) => `${name}\n    new ${after.get(name)}`),
    ],
    added: fresh.filter((name) => !isDemand(name)),
  };
}

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { repository } from "../support/shared.js";

const apps = join(repository, "apps");

/** The script of each program that the apps install, by its name. */
export const bins: ReadonlyMap<string, string> = new Map(
  readdirSync(apps).flatMap((app) => {
    const { bin = {} } = JSON.parse(readFileSync(join(apps, app, "package.json"), "utf8"));
    return Object.keys(bin).map((name) => [name, join(apps, app, bin[name])] as const);
  }),
);

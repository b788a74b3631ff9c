// Publishes every package, or those named and what they need, each after its dependencies.
// Usage: npm run release -- --registry URL [PACKAGE…]
import { parseArgs } from "node:util";
import { output, refuse, script } from "./script.js";
import { stage } from "./stage.js";
import { publishedPackages } from "./workspace.js";

await script(async (scratch) => {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { registry: { type: "string" } } });
  // Never taken from npm's settings, whose default is a registry where the scope is someone else's.
  const { registry = "" } = values;
  if (!/^https?:\/\/./.test(registry)) {
    refuse(
      "Nothing was published. Name a registry where the @reverie scope is yours: npm run release -- --registry URL",
    );
  }
  // A scope's own setting would win over --registry.
  const target = [`--registry=${registry}`, `--@reverie:registry=${registry}`, "--loglevel=error"];
  const npm = (args, options) => output("npm", [...args, ...target], { cwd: scratch, ...options });
  const isPublished = async (id) => Boolean((await npm(["view", id, "version"]).catch(() => "")).trim());

  for (const own of publishedPackages(positionals)) {
    const id = `${own.manifest.name}@${own.manifest.version}`;
    // In a terminal, npm may ask for a one-time password.
    const options = process.stdin.isTTY && process.stdout.isTTY ? { stdio: "inherit" } : {};
    try {
      await npm(["publish", stage(own, scratch, { forRegistry: true }), "--access=public"], options);
      console.log(`published ${id}`);
    } catch (error) {
      if (!(await isPublished(id))) throw new Error(`${error.message}\nRepeat the command to go on from ${id}.`);
      console.log(`already there: ${id}`);
    }
  }
});

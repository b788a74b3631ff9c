// The public types, read from the built declarations: what each entry exports, and all that those mention in turn.
import { realpathSync } from "node:fs";
import { join, sep } from "node:path";
import { SyntaxKind } from "typescript/ast";
import { API, ModifierFlags, ModuleKind, SymbolFlags } from "typescript/sync";
import { REQUIRED } from "./compare.js";

const DECLARATIONS = new Map([
  [SyntaxKind.ClassDeclaration, "class"],
  [SyntaxKind.EnumDeclaration, "enum"],
  [SyntaxKind.FunctionDeclaration, "function"],
  [SyntaxKind.InterfaceDeclaration, "type"],
  [SyntaxKind.ModuleDeclaration, "namespace"],
  [SyntaxKind.TypeAliasDeclaration, "type"],
  [SyntaxKind.VariableDeclaration, "const"],
]);
const UNNAMED = new Map([
  [SyntaxKind.Constructor, "constructor"],
  [SyntaxKind.ConstructSignature, "new"],
  [SyntaxKind.CallSignature, "()"],
  [SyntaxKind.IndexSignature, "[]"],
]);

function descendants(node, stopAt = () => false) {
  const found = [];
  node.forEachChild((child) => {
    found.push(child, ...(stopAt(child) ? [] : descendants(child, stopAt)));
  });
  return found;
}

const hasMembers = (node) => node.kind !== SyntaxKind.MappedType && node.members !== undefined;
const isPrivate = (member) =>
  member.name?.kind === SyntaxKind.PrivateIdentifier || Boolean(member.modifierFlags & ModifierFlags.Private);

/** A declaration as facts. Each member, at any depth, is a fact of its own, so that a new one changes no other. */
function* flatten(name, node) {
  const { text } = node.getSourceFile();
  const holders = hasMembers(node) ? [node] : descendants(node, hasMembers).filter(hasMembers);
  let [own, from] = ["", node.getStart()];
  for (const { members, end } of holders) [own, from] = [`${own}${text.slice(from, members.pos)}…}`, end];
  own = `${own}${text.slice(from, node.end)}`
    .replaceAll(/\/\*\*[\s\S]*?\*\/|import\("[^"]*"\)\.|^(export )?(declare )?|;$/g, "")
    .replaceAll(/\s+/g, " ");
  const isRequired = node.parent.kind === SyntaxKind.InterfaceDeclaration && !node.postfixToken;
  yield [name, isRequired ? `${own} ${REQUIRED}` : own];
  for (const member of holders.flatMap(({ members }) => [...members]).filter((member) => !isPrivate(member))) {
    const label = UNNAMED.get(member.kind) ?? member.name.getText().replaceAll(/[ .]/g, "_");
    yield* flatten(`${name}.${label}`, member);
  }
}

const entryTarget = (target) => (typeof target === "string" ? target : entryTarget(Object.values(target)[0]));

function entriesOf(root, { folder, manifest }) {
  return Object.entries(manifest.exports ?? {})
    .filter(([, target]) => entryTarget(target).endsWith(".js"))
    .map(([path, target]) => ({
      specifier: manifest.name + path.slice(1),
      file: join(root, folder, entryTarget(target).replace(/\.js$/, ".d.ts")),
    }));
}

function isTypeOnly(symbol) {
  const node = symbol.declarations[0]?.resolve();
  return node?.kind === SyntaxKind.ExportSpecifier && (node.isTypeOnly || node.parent.parent.isTypeOnly);
}

function* factsOf(program, root, packages) {
  const { checker } = program.getProject();
  const resolved = (symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const homes = packages.map(({ folder, manifest }) => [join(root, folder, "dist") + sep, manifest.name]);
  const ownerOf = (path) => homes.find(([home]) => join(path).toLowerCase().startsWith(home.toLowerCase()))?.[1];
  const reached = new Set();

  for (const own of packages) {
    for (const bin of Object.keys(own.manifest.bin ?? {})) yield [`bin ${bin}`, own.manifest.name];
    for (const { specifier, file } of entriesOf(root, own)) {
      const source = program.getSourceFile(file);
      if (!source) throw new Error(`${file} is missing; run npm run setup`);
      yield [`import ${specifier}`, "entry"];
      for (const symbol of checker.getExportsOfModule(checker.getSymbolAtLocation(source))) {
        const isValue = resolved(symbol).flags & SymbolFlags.Value && !isTypeOnly(symbol);
        yield [`import ${specifier} ${symbol.name}`, isValue ? "value" : "type"];
        reached.add(resolved(symbol));
      }
    }
  }
  // The set grows while it is read.
  for (const symbol of reached) {
    for (const handle of symbol.declarations.filter(({ kind, path }) => DECLARATIONS.has(kind) && ownerOf(path))) {
      const node = handle.resolve();
      yield* flatten(`${ownerOf(handle.path)} ${DECLARATIONS.get(handle.kind)} ${symbol.name}`, node);
      const words = descendants(node).filter(({ kind }) => kind === SyntaxKind.Identifier);
      for (const mentioned of checker.getSymbolAtLocation(words)) if (mentioned) reached.add(resolved(mentioned));
    }
  }
}

export function typeFacts(folder, packages) {
  const root = realpathSync(folder);
  const api = new API({ cwd: root });
  try {
    const files = packages.flatMap((own) => entriesOf(root, own)).map(({ file }) => file);
    const program = api.createProgram(files, { module: ModuleKind.NodeNext, types: [], noLib: true });
    const texts = new Map();
    for (const [name, text] of factsOf(program, root, packages)) texts.set(name, [...(texts.get(name) ?? []), text]);
    // Overloads and the cases of a union share a name.
    return new Map([...texts].map(([name, all]) => [name, [...new Set(all)].sort().join(" ‖ ")]));
  } finally {
    api.close();
  }
}

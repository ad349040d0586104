// The import rule for a Rust crate, given as the text of each file by its path below src/.
//
// Every path in the code is followed to the module that owns the item, through the `use`
// declarations of the modules on the way, so a re-export in a mod.rs hides no circle. Calls of
// methods name no module, and are not seen.

import { circles } from "./circles.mjs";
import { readRust } from "./rust-source.mjs";

/** Reads a module and those inside it. A file that only tests declare is never reached. */
function readModule(files, file, path, parent) {
  if (!(file in files)) throw new Error(`${file} is declared, but is not there.`);
  const module = { ...readRust(files[file]), file, path, parent, inner: new Map() };
  for (const name of module.children) {
    const base = [...path, name].join("/");
    const own = `${base}.rs` in files ? `${base}.rs` : `${base}/mod.rs`;
    module.inner.set(name, readModule(files, own, [...path, name], module));
  }
  return module;
}

const withInner = (module) => [module, ...[...module.inner.values()].flatMap(withInner)];
const rootOf = (module) => (module.parent ? rootOf(module.parent) : module);

/**
 * Where a name in a module leads: `{ module }` for a module, and `{ module, item }` for an item and
 * its owner. A name from another crate leads nowhere. `visited` ends a search that goes round.
 */
function lookUp(module, name, visited) {
  if (name === "crate") return { module: rootOf(module) };
  if (name === "self") return { module };
  if (name === "*") return { module, item: name };
  if (name === "super") return { module: module.parent };
  if (module.inner.has(name)) return { module: module.inner.get(name) };
  const key = `${module.file} ${name}`;
  if (!module.parent || visited.includes(key)) return undefined;
  const along = (path) => follow(module, path, [...visited, key]);

  const named = module.uses.find((use) => use.name === name);
  if (named) return along(named.path);
  if (module.defined.has(name)) return { module, item: name };
  const globs = module.uses.filter((use) => use.name === "*");
  const candidates = globs.map((glob) => along([...glob.path.slice(0, -1), name]));
  return candidates.find((found) => found?.module.defined.has(found.item));
}

/** Where a path that is written in `module` leads. */
function follow(module, [first, ...rest], visited = []) {
  let found = lookUp(module, first, visited);
  for (const name of rest) {
    if (!found || found.item) break;
    found = lookUp(found.module, name, visited) ?? { module: found.module, item: name };
  }
  return found;
}

/** The top folder that a path enters, which a re-export there may lead out of again. */
function entered(module, path) {
  const steps = path.map((_, index) => follow(module, path.slice(0, index + 1)));
  const viaRoot = steps.findIndex((step) => step && !step.item && !step.module.parent);
  return viaRoot < 0 ? undefined : (path[viaRoot + 1] ?? "*");
}

/**
 * A text for each break of the rule. `order` has the top folders in steps: each may import those of
 * earlier steps, but not of its own.
 */
export function checkRust(files, order) {
  const roots = ["lib.rs", "main.rs"]
    .filter((file) => file in files)
    .map((file) => readModule(files, file, []));
  const stepOf = (folder) => order.findIndex((step) => step.includes(folder));
  const faults = new Set();
  const imports = [];
  for (const module of roots.flatMap((root) => withInner(root).slice(1))) {
    const [folder] = module.path;
    if (stepOf(folder) < 0) faults.add(`order: ${folder} has no place in it`);
    for (const path of [...module.uses.map((use) => use.path), ...module.paths]) {
      const where = `${module.file} uses ${path.join("::")}`;
      const other = entered(module, path) ?? folder;
      const target = follow(module, path);
      if (!rootOf(module).inner.has(other)) faults.add(`through lib.rs: ${where}`);
      else if (other !== folder && stepOf(other) >= stepOf(folder)) faults.add(`order: ${where}`);
      else if (path[0] === "super" && other !== folder) faults.add(`through lib.rs: ${where}`);
      else if (target?.item === "*" && isInside(module, target.module))
        faults.add(`hides what it uses: ${where}`);
      else if (target?.module.path[0] === folder)
        imports.push({ from: module.path, to: target.module.path, where });
    }
  }
  return [...faults, ...circles(imports)];
}

const isInside = (module, outer) =>
  module.parent === outer || (module.parent && isInside(module.parent, outer));

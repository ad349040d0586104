// Finds circles of imports among the files and sub-folders of any one folder.
//
// An import is `{ from, to, where }`: two modules, each as the list of names that leads to it, and
// words that tell a reader where to look. It counts as an arrow between the two siblings that hold
// them, so a circle between two folders is found even if no single file is part of one.

/** For each module, the siblings that it imports, each with one import that shows it. */
function arrowsOf(imports) {
  const arrows = new Map();
  for (const { from, to, where } of imports) {
    const depth = from.findIndex((name, index) => name !== to[index]);
    // A module and those inside it may use one another.
    if (depth < 0 || depth === to.length) continue;
    const source = from.slice(0, depth + 1).join("/");
    const target = to.slice(0, depth + 1).join("/");
    if (!arrows.has(source)) arrows.set(source, new Map());
    if (!arrows.get(source).has(target)) arrows.get(source).set(target, where);
  }
  return arrows;
}

/** The shortest list of modules that leads from `start` back to it, if there is one. */
function shortestCircle(arrows, start) {
  const routes = new Map([[start, [start]]]);
  // A Map's iterator also visits what is added meanwhile, so this searches breadth first.
  for (const [module, route] of routes) {
    for (const next of arrows.get(module)?.keys() ?? []) {
      if (next === start) return [...route, start];
      if (!routes.has(next)) routes.set(next, [...route, next]);
    }
  }
  return undefined;
}

/** A text for each circle: its modules, and below them the imports that close it. */
export function circles(imports) {
  const arrows = arrowsOf(imports);
  const reported = new Set();
  const found = [];
  for (const start of [...arrows.keys()].sort()) {
    const circle = !reported.has(start) && shortestCircle(arrows, start);
    if (!circle) continue;
    for (const module of circle) reported.add(module);
    const evidence = circle.slice(1).map((next, index) => arrows.get(circle[index]).get(next));
    found.push([`circle: ${circle.join(" > ")}`, ...evidence].join("\n    "));
  }
  return found;
}

// Reads from one Rust file what the import rule needs: its child modules, its `use` declarations,
// and the paths in its code. Comments, strings and test code are left out first.

const COMMENT_OR_LITERAL =
  /\/\/.*|\/\*[\s\S]*?\*\/|\bb?r(#*)"[\s\S]*?"\1|"(?:\\[\s\S]|[^"\\])*"|'(?:\\.[^']*|[^'\\])'/gu;
const TEST_ONLY = /#\[cfg\((?:all\()?test\b[^\]]*\]/;
const INLINE_MODULE = /\bmod \w+ \{/;
const USE = /\buse\s+([^;<]+);/g;
const PATH = /(?<![\w:])\w+(?:::\w+)+/g;

/** An item by its keyword, or a type that a macro declares as `Name {` or `Name in`. */
const DEFINITION =
  /\b(?:struct|enum|fn|const|static|type|trait|macro_rules!)\s+(\w+)|^\s*([A-Z]\w*) (?:\{|in\b)/gm;

/** Where the item, field or statement that begins at `start` ends. */
function endOfItem(code, start) {
  let depth = 0;
  for (let at = start; at < code.length; at++) {
    if ("([{".includes(code[at])) depth++;
    if (")]}".includes(code[at])) depth--;
    if (depth < 0) return at;
    const endsLine = code[at] === "," && code[at + 1] === "\n";
    if (depth === 0 && (endsLine || ";}".includes(code[at]))) return at + 1;
  }
  return code.length;
}

/** Rewrites each item that begins with `pattern`. What `rewrite` gives must not match it again. */
function rewriteItems(code, pattern, rewrite) {
  const match = pattern.exec(code);
  if (!match) return code;
  const start = match.index + match[0].replace(/\{$/, "").length;
  const end = endOfItem(code, start);
  return rewriteItems(
    code.slice(0, match.index) + rewrite(code.slice(start, end)) + code.slice(end),
    pattern,
    rewrite,
  );
}

/** `a::{b, c::{self as d}}` as `[{ path: [a, b], name: b }, { path: [a, c], name: d }]`. */
function expandUse(tree) {
  let flat = tree.replace(/\s+as\s+/g, "=").replace(/\s/g, "");
  const innermost = /([\w:$]*)\{([^{}]*)\}/;
  while (innermost.test(flat)) {
    flat = flat.replace(innermost, (_, prefix, list) =>
      list.replace(/[^,]+/g, (item) => prefix + item),
    );
  }
  return (flat.match(/[^,]+/g) ?? []).map((item) => {
    const [written, alias] = item.split("=");
    const path = written.replace(/^\$|::self$/g, "").split("::");
    return { path, name: alias ?? path.at(-1) };
  });
}

export function readRust(text) {
  let code = text.replace(COMMENT_OR_LITERAL, '""');
  code = rewriteItems(code, TEST_ONLY, () => "");
  // A module without a file of its own counts as part of this one, which is its `super`.
  code = rewriteItems(code, INLINE_MODULE, (body) => body.replace(/(?<!::)\bsuper::/g, "self::"));
  code = code.replace(/\bpub\(in [\w:]+\)/g, "pub");
  return {
    children: [...code.matchAll(/\bmod (\w+);/g)].map(([, name]) => name),
    uses: [...code.matchAll(USE)].flatMap(([, tree]) => expandUse(tree)),
    paths: (code.replace(USE, "").match(PATH) ?? []).map((path) => path.split("::")),
    defined: new Set([...code.matchAll(DEFINITION)].map(([, item, declared]) => item ?? declared)),
  };
}

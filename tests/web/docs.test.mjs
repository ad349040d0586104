import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/shell.mjs";

const docs = join(root, "docs");
const pages = readdirSync(docs, { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .map((name) => join(docs, name));

const prose = (page) => readFileSync(page, "utf8").replace(/^```[\s\S]*?^```/gm, "");

const linksIn = (page) =>
  [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));

/** As GitHub makes them of headings. */
const anchorsIn = (page) =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

test("every link in the manual leads to a file and a heading", () => {
  const broken = [join(root, "README.md"), ...pages].flatMap((page) =>
    linksIn(page)
      .filter(
        ({ target, anchor }) =>
          !existsSync(target) || (anchor && !anchorsIn(target).includes(anchor)),
      )
      .map(
        ({ target, anchor = "" }) => `${relative(root, page)}: ${relative(root, target)}#${anchor}`,
      ),
  );
  assert.deepEqual(broken, []);
});

test("every page of the manual is in an index", () => {
  const indexes = [join(root, "README.md"), ...pages.filter((page) => page.endsWith("README.md"))];
  const listed = indexes.flatMap(linksIn).map(({ target }) => target);
  assert.deepEqual(
    pages.filter((page) => !listed.includes(page)),
    [],
  );
});

// The import rule for TypeScript, given as the text of each file by its path. Imports of types and
// dynamic imports count like any other.

import { posix } from "node:path";
import { circles } from "./circles.mjs";

const STATIC = /^\s*(?:import|export)\b(?:[^;"]*?\bfrom)?\s*"(\.[^"]*)"/gm;
const DYNAMIC = /\bimport\(\s*"(\.[^"]*)"/g;
const ENDINGS = ["", ".ts", ".tsx", ".d.ts", "/index.ts", "/index.tsx"];

/** Every import of one of the files by another. Styles and built files are not among them. */
export function typeScriptImports(files) {
  return Object.entries(files).flatMap(([file, text]) =>
    [...text.matchAll(STATIC), ...text.matchAll(DYNAMIC)].flatMap(([, written]) => {
      const base = posix.join(posix.dirname(file), written.replace(/\.js$/, ""));
      const target = ENDINGS.map((ending) => base + ending).find((path) => path in files);
      return target
        ? [{ from: file.split("/"), to: target.split("/"), where: `${file} imports ${written}` }]
        : [];
    }),
  );
}

/** A text for each circle among the files or the folders. */
export const checkTypeScript = (files) => circles(typeScriptImports(files));

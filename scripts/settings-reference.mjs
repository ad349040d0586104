// Writes docs/settings.md from the settings' declarations. With --check, fails if the file is out
// of date.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildPackage } from "./lib/build.mjs";
import { root, stop } from "./lib/shell.mjs";

buildPackage();
const { default: init, settingsSchema } = await import("../pkg/beadwork.js");
await init();

/** Start code and the like would not fit a table. */
const LONGEST_DEFAULT = 90;

/** @param {unknown} text */
const code = (text) => `\`${text}\``;

/**
 * @param {import("beadwork").SettingSchema} schema
 * @param {string} path
 * @returns {string[]} a table row for each setting in the group
 */
function rows(schema, path = "") {
  if (schema.properties) {
    return Object.entries(schema.properties).flatMap(([key, inner]) =>
      rows(inner, path ? `${path}.${key}` : key),
    );
  }
  const range =
    schema.minimum === undefined
      ? ""
      : `${schema.minimum} to ${schema.maximum} ${schema.unit}`.trim();
  const values = schema.enum?.map(code).join(", ") ?? range;
  const written = JSON.stringify(schema.default);
  const initial =
    written.length > LONGEST_DEFAULT ? "see the page" : code(written.replaceAll("|", "\\|"));
  const help = [`${schema.title}.`, schema.description?.replaceAll("\n", " ")];
  if (schema.when) {
    const choices = schema.when.values.map(code).join(", ");
    help.push(`Read when ${code(schema.when.key)} is ${choices}.`);
  }
  // An override repeats settings that have rows of their own.
  const entry = schema.items?.properties;
  if (entry && schema.items?.inherits)
    help.push(`Keys: ${Object.keys(entry).map(code).join(", ")}.`);
  const entries =
    entry && !schema.items?.inherits ? rows({ ...schema, properties: entry }, `${path}[]`) : [];
  return [`| ${code(path)} | ${initial} | ${values} | ${help.join(" ")} |`, ...entries];
}

/** @type {[keyof import("beadwork").SettingsOf, string][]} */
const JOBS = [
  ["slice", "Slicing"],
  ["decode", "Decoding"],
  ["sleeve", "Sleeves"],
];

const tables = JOBS.map(([job, title]) =>
  [
    `## ${title}`,
    "",
    "| Key | Default | Values | Meaning |",
    "|---|---|---|---|",
    ...rows(settingsSchema(job)),
  ].join("\n"),
);
const page = `# Settings

\`npm run docs\` writes this page from \`src/settings\`.

Settings are JSON, with a nested object for each dot in a key: \`{ "infill": { "density": 30 } }\`. What is left out
comes from the material, then the machine, then the defaults below. The presets are the files in
\`src/settings/machines\` and \`src/settings/materials\`. A settings file may state its format as \`"version": 1\`.

${tables.join("\n\n")}
`;

const file = join(root, "docs/settings.md");
if (!process.argv.includes("--check")) writeFileSync(file, page);
else if (readFileSync(file, "utf8") !== page)
  stop("docs/settings.md is out of date. Run: npm run docs");

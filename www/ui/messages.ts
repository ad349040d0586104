// Shows the engine's messages in the page's own terms.

import type { Form } from "../state/form";

/** Whether an error is about the setting with this full path. */
export const isAbout = (error: Error | undefined, path: string): boolean =>
  Boolean(error?.message.split(/[\s,]+/).includes(path));

/** Puts the labels that the user sees in place of the keys in one of the engine's messages. */
export function explain(error: Error, store: Form): string {
  if (store.outer) return explain(error, store.outer);
  return error.message.replace(/\b[a-z]+([A-Z][a-zA-Z]*|\.\w+)+/g, (path) => {
    const title = store.schemaOf(path)?.title;
    const part = path.match(/^parts\.(\d+)\./)?.[1];
    return title ? `“${title}”${part ? ` of part ${Number(part) + 1}` : ""}` : path;
  });
}

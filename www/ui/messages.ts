// Shows the engine's messages in the form's terms. A message's subject and spans give the keys of
// the settings that it is about: those fields are marked, and their labels stand for the keys.

import type { Message } from "beadwork";
import { messageOf } from "../common/errors";
import type { Form } from "../state/form";

/** The form of the whole job, which knows every path. */
const outermost = (form: Form): Form => (form.outer ? outermost(form.outer) : form);

/**
 * What may go before the keys of a message, the most exact first. A conflict within a part or a
 * height range has plain keys, such as "layerHeight", and its context says where they apply.
 */
function prefixesOf({ context }: Message): string[] {
  const prefixes = [""];
  for (const { id, subject, arguments: values } of context) {
    if (id === "settings.in_part") prefixes.unshift(`${prefixes[0]}parts.${subject.object}.`);
    if (id === "settings.in_range") prefixes.unshift(`${prefixes[0]}ranges.${values.index}.`);
  }
  return prefixes;
}

/** The full paths of the settings that keep a form from being used. */
function faultyPaths(form: Form): string[] {
  const message = messageOf(form.problem.value);
  if (!message) return [];
  // A conflict can be put right from either side, so each setting that it names counts.
  const keys = message.spans.filter((span) => span.isSetting).map((span) => span.text);
  if (message.subject.setting) keys.push(message.subject.setting);
  const job = outermost(form);
  const prefixes = prefixesOf(message);
  return keys.map((key) => (prefixes.find((prefix) => job.schemaOf(prefix + key)) ?? "") + key);
}

/** What is wrong with one setting of a form, in words for the user, if anything is. */
export function faultAt(form: Form, path: string): string | undefined {
  const problem = form.problem.value;
  const isFaulty = faultyPaths(form).includes(form.prefix + path);
  return problem && isFaulty ? explain(problem, form) : undefined;
}

/** Whether anything is wrong with a setting or, if it is a list, with one of its entries. */
export function holdsFault(form: Form, path: string): boolean {
  const own = form.prefix + path;
  return faultyPaths(form).some((faulty) => faulty === own || faulty.startsWith(`${own}.`));
}

/** Such as “Layer height” of part 2. A key that the form does not have stays as it is. */
function labelOf(key: string, form: Form): string {
  const title = outermost(form).schemaOf(key)?.title;
  if (!title) return key;
  const [group, index] = key.split(".");
  const ofPart = group === "parts" && index !== undefined ? ` of part ${Number(index) + 1}` : "";
  return `“${title}”${ofPart}`;
}

/** A message with the labels that the user sees in place of the keys of settings. */
export const withLabels = ({ spans }: Message, form: Form): string =>
  spans.map(({ text, isSetting }) => (isSetting ? labelOf(text, form) : text)).join("");

/** The same for any error, whether the engine's or the page's own. */
export function explain(error: Error, form: Form): string {
  const message = messageOf(error);
  return message ? withLabels(message, form) : error.message;
}

// The foot of a panel. It shows progress while the engine works, and then either the error or the
// warnings and totals, above the download button.

import type { Stage, Summary } from "beadwork";
import type { ComponentChildren, JSX } from "preact";
import type { SettingsStore } from "../state/settings";
import type { Workspace } from "../state/workspace";
import { Cost } from "./Cost";
import { duration, metres, millilitres, number } from "./format";
import { Icon } from "./Icon";
import { explain, withLabels } from "./messages";
import { save } from "./save";

/** What the user is told of each stage of the engine's work. */
export const STAGES: Record<Stage, string> = {
  reading: "Reading",
  sections: "Cutting layers",
  supports: "Building support",
  paths: "Laying paths",
  route: "Planning the route",
  writing: "Writing",
  rebuilding: "Rebuilding the solid",
};

/** Whether the machine takes filament. For any other, a summary's `filamentMm` is no length. */
export const feedsFilament = (store: SettingsStore): boolean =>
  (store.get("printer.process") ?? "filament") === "filament";

interface OutcomeProps {
  workspace: Workspace;
  store: SettingsStore;
  /** What to say while there is nothing to work on. */
  idle: string;
  retry: () => void;
  children: ComponentChildren;
}

export function Outcome({ workspace, store, idle, retry, children }: OutcomeProps): JSX.Element {
  const status = workspace.status.value;
  const result = workspace.result.value;
  return (
    <section class="outcome" aria-label="Result">
      {status.state === "working" && (
        <div class="progress">
          <span>{STAGES[status.stage]}…</span>
          <button type="button" onClick={() => workspace.cancel()}>
            Cancel
          </button>
          <progress value={status.done} aria-label="Progress" />
        </div>
      )}
      {status.state === "cancelled" && (
        <div class="progress">
          <span>Cancelled.</span>
          <button type="button" onClick={retry}>
            Start again
          </button>
        </div>
      )}
      {status.state === "failed" && (
        <p class="message error" role="alert">
          {explain(status.error, store)}
        </p>
      )}
      <div role="status">
        {status.state === "idle" && <p class="help">{idle}</p>}
        {status.state === "done" && result && (
          <>
            <Warnings summary={result.summary} store={store} />
            <Totals
              summary={result.summary}
              isFilament={feedsFilament(store) && !result.summary.volumeMl}
            />
            <Cost summary={result.summary} store={store} />
          </>
        )}
      </div>
      {children}
    </section>
  );
}

function Warnings({
  summary,
  store,
}: {
  summary: Summary;
  store: SettingsStore;
}): JSX.Element | null {
  if (summary.messages.length === 0) return null;
  return (
    <ul class="warnings" aria-label="Warnings">
      {summary.messages.map((message) => (
        <li class="message warning" key={message.text}>
          <Icon name="warning" />
          {withLabels(message, store)}
        </li>
      ))}
    </ul>
  );
}

function Totals({ summary, isFilament }: { summary: Summary; isFilament: boolean }): JSX.Element {
  return (
    <dl class="totals">
      <div>
        <dt>Time</dt>
        <dd>{duration(summary.seconds)}</dd>
      </div>
      <Material summary={summary} isFilament={isFilament} />
      <div>
        <dt>Layers</dt>
        <dd>{summary.layers}</dd>
      </div>
    </dl>
  );
}

/** What the print uses, in the terms of its process. */
function Material({ summary, isFilament }: { summary: Summary; isFilament: boolean }): JSX.Element {
  const total = (label: string, amount: ComponentChildren): JSX.Element => (
    <div>
      <dt>{label}</dt>
      <dd>{amount}</dd>
    </div>
  );
  if (summary.resinMl !== undefined) return total("Resin", millilitres(summary.resinMl));
  if (summary.scanMm !== undefined) return total("Scanned", `${number(summary.scanMm / 1000)} m`);
  const grams = `${number(Number(summary.filamentGrams.toFixed(1)))} g`;
  if (!isFilament) return total("Material", grams);
  return total(
    "Filament",
    <>
      {grams} <small>{metres(summary.filamentMm)}</small>
    </>,
  );
}

/** The ending of the file that these settings give, which is known before there is a file. */
export function extensionOf(store: SettingsStore): string {
  const process = store.get("printer.process");
  if (process === "resin") return store.get("resin.format");
  if (process === "filament") return store.get("gcode.container");
  return process === "powder" ? "cli" : "gcode";
}

/** Enabled only while the file matches the settings shown. */
export function Download({
  workspace,
  store,
  name,
}: {
  workspace: Workspace;
  store: SettingsStore;
  /** Without its ending. */
  name: string;
}): JSX.Element {
  const file = workspace.status.value.state === "done" ? workspace.result.value?.file : undefined;
  const extension = extensionOf(store);
  return (
    <button
      type="button"
      class="primary wide"
      disabled={!file}
      onClick={() => file && save(file, `${name}.${extension}`)}
    >
      <Icon name="download" />
      Download {extension === "gcode" ? "G-code" : `.${extension}`}
    </button>
  );
}

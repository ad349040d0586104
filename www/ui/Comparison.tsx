// All open jobs side by side.

import { useComputed } from "@preact/signals";
import type { Summary } from "beadwork";
import type { JSX } from "preact";
import { isSame } from "../common/flat";
import type { Jobs } from "../state/jobs";
import type { PrintJob } from "../state/print-job";
import { duration, grams, millilitres, number } from "./format";
import { explain } from "./messages";
import { NoView } from "./NoView";
import { useScene } from "./use-scene";

interface Measure {
  label: string;
  /** Nothing, for a kind of print that has no such thing. */
  of(summary: Summary): number | undefined;
  text(value: number): string;
}

function supportGrams({ roles, filamentGrams, filamentMm }: Summary): number {
  const supports = roles.filter(({ role }) => role === "support" || role === "supportInterface");
  return supports.reduce((sum, total) => sum + (filamentGrams * total.filamentMm) / filamentMm, 0);
}

const ofBeads = (of: Measure["of"]) => (summary: Summary) =>
  summary.resinMl === undefined && summary.scanMm === undefined ? of(summary) : undefined;

const MEASURES: Measure[] = [
  { label: "Time", of: (summary) => summary.seconds, text: duration },
  { label: "Material", of: ofBeads((summary) => summary.filamentGrams), text: grams },
  { label: "Resin", of: (summary) => summary.resinMl, text: millilitres },
  { label: "Scanned", of: (summary) => summary.scanMm, text: (length) => `${number(length / 1000)} m` },
  {
    label: "Travel",
    of: (summary) => (summary.resinMl === undefined ? summary.travelSeconds : undefined),
    text: duration,
  },
  { label: "Support", of: ofBeads(supportGrams), text: grams },
  { label: "Islands", of: (summary) => summary.islands?.length, text: String },
  { label: "Layers", of: (summary) => summary.layers, text: String },
];

/** The settings that are listed as different, at most. */
const MOST_DIFFERENCES = 12;

export function Comparison({ jobs }: { jobs: Jobs }): JSX.Element {
  const all = jobs.all.value;
  const changed = new Set(["machine", ...all.flatMap((job) => Object.keys(job.settings.applied.value))]);
  const differing = [...changed].filter((path) =>
    all.some((job) => !isSame(job.settings.get(path), all[0]?.settings.get(path))),
  );
  return (
    <main class="comparison" aria-label="Comparison">
      {all.map((job) => (
        <Column key={job.id} job={job} jobs={jobs} differing={differing.slice(0, MOST_DIFFERENCES)} />
      ))}
    </main>
  );
}

function summaryOf({ status, result }: PrintJob): Summary | undefined {
  return status.value.state === "done" ? result.value?.summary : undefined;
}

function settingText({ settings }: PrintJob, path: string): string {
  const [value, schema] = [settings.get(path), settings.schemaOf(path)];
  if (!settings.hasEffect(path)) return "–";
  if (schema?.enum) return schema.labels?.[schema.enum.indexOf(value as string)] ?? String(value);
  if (typeof value === "boolean") return value ? "on" : "off";
  if (typeof value === "string" || schema?.items?.properties) return settings.isChanged(path) ? "edited" : "as usual";
  return value === null ? "auto" : `${value} ${schema?.unit ?? ""}`;
}

function Column({ job, jobs, differing }: { job: PrintJob; jobs: Jobs; differing: string[] }): JSX.Element {
  const view = useScene(useComputed(() => job));
  const [status, summary, first] = [job.status.value, summaryOf(job), jobs.all.value[0] as PrintJob];
  const baseline = job === first ? undefined : summaryOf(first);
  const summaries = jobs.all.value.flatMap((job) => job.result.value?.summary ?? []);
  const measures = MEASURES.filter(({ of }) => summaries.some((summary) => of(summary) !== undefined));
  const title = (path: string): string =>
    [...new Set([path.split(".")[0] as string, path])]
      .map((key) => job.settings.schemaOf(key)?.title)
      .filter((name, index, all) => all.indexOf(name) === index)
      .join(": ");
  return (
    <section aria-label={job.name.value}>
      <div class="stage">
        <canvas key={view.canvas.key} ref={view.canvas.ref} role="img" aria-label={`The print of ${job.name.value}`} />
        <NoView view={view} />
      </div>
      <button type="button" class="quiet" onClick={() => jobs.show(job)}>
        <h2>{job.name.value}</h2>
      </button>
      <dl class="figures">
        {measures.map(({ label, of, text }) => {
          const value = summary && of(summary);
          const change = baseline && Math.round(100 * (Number(value) / Number(of(baseline)) - 1));
          return (
            <div key={label}>
              <dt>{label}</dt>
              <dd>
                {Boolean(change) && Number.isFinite(change) && (
                  <small>{`${Number(change) > 0 ? "+" : ""}${change}%`}</small>
                )}
                {value === undefined ? "–" : text(value)}
              </dd>
            </div>
          );
        })}
      </dl>
      <dl class="figures settings">
        {differing.map((path) => (
          <div key={path}>
            <dt>{title(path)}</dt>
            <dd>{settingText(job, path)}</dd>
          </div>
        ))}
      </dl>
      {status.state === "working" && <progress value={status.done} aria-label="Progress" />}
      {status.state === "failed" && <p class="message error">{explain(status.error, job.settings)}</p>}
    </section>
  );
}

// All open jobs side by side: the view of each, its figures against those of the first, and every
// setting in which they differ.

import { useComputed } from "@preact/signals";
import type { Summary } from "beadwork";
import type { JSX } from "preact";
import { type Difference, differencesOf } from "../state/differences";
import type { Jobs } from "../state/jobs";
import type { PrintJob } from "../state/print-job";
import { duration, grams, millilitres, number } from "./format";
import { explain } from "./messages";
import { NoView } from "./NoView";
import { useScene } from "./use-scene";

/** A figure of a print that is compared. */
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

/** Resin and powder-bed summaries have these figures too, but they mean nothing there. */
const ofBeads = (of: Measure["of"]) => (summary: Summary) =>
  summary.resinMl === undefined && summary.scanMm === undefined ? of(summary) : undefined;

const MEASURES: Measure[] = [
  { label: "Time", of: (summary) => summary.seconds, text: duration },
  { label: "Material", of: ofBeads((summary) => summary.filamentGrams), text: grams },
  { label: "Resin", of: (summary) => summary.resinMl, text: millilitres },
  {
    label: "Scanned",
    of: (summary) => summary.scanMm,
    text: (length) => `${number(length / 1000)} m`,
  },
  {
    label: "Travel",
    of: (summary) => (summary.resinMl === undefined ? summary.travelSeconds : undefined),
    text: duration,
  },
  { label: "Support", of: ofBeads(supportGrams), text: grams },
  { label: "Islands", of: (summary) => summary.islands?.length, text: String },
  { label: "Layers", of: (summary) => summary.layers, text: String },
];

export function Comparison({ jobs }: { jobs: Jobs }): JSX.Element {
  const differences = useComputed(() => differencesOf(jobs.all.value)).value;
  return (
    <main
      class="comparison"
      aria-label="Comparison"
      style={{ "--settings": String(Math.max(differences.length, 1)) }}
    >
      {jobs.all.value.map((job) => (
        <Column key={job.id} job={job} jobs={jobs} differences={differences} />
      ))}
    </main>
  );
}

function summaryOf({ status, result }: PrintJob): Summary | undefined {
  return status.value.state === "done" ? result.value?.summary : undefined;
}

function Column({
  job,
  jobs,
  differences,
}: {
  job: PrintJob;
  jobs: Jobs;
  differences: Difference[];
}): JSX.Element {
  const view = useScene(useComputed(() => job));
  const status = job.status.value;
  const summary = summaryOf(job);
  const column = jobs.all.value.indexOf(job);
  const baseline = column > 0 ? summaryOf(jobs.all.value[0] as PrintJob) : undefined;
  const summaries = jobs.all.value.flatMap((job) => job.result.value?.summary ?? []);
  const measures = MEASURES.filter(({ of }) =>
    summaries.some((summary) => of(summary) !== undefined),
  );
  return (
    <section aria-label={job.name.value}>
      <div class="stage">
        <canvas
          key={view.canvas.key}
          ref={view.canvas.ref}
          role="img"
          aria-label={`The print of ${job.name.value}`}
        />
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
      <div class="state">
        {status.state === "working" && <progress value={status.done} aria-label="Progress" />}
        {status.state === "failed" && (
          <p class="message error">{explain(status.error, job.settings)}</p>
        )}
      </div>
      <dl class="figures settings">
        {differences.map(({ key, label, cells, isLong }) => (
          <div key={key} class={isLong ? "long" : undefined}>
            <dt>{label}</dt>
            <dd>{cells[column]}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

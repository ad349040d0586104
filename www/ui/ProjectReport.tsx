// What became of another slicer's project: whether its author's print settings are in use, what is
// not as the author meant it, and the offer of the author's printer and filament.

import type { JSX } from "preact";
import { inUse, withAuthorSettings, withoutAuthorSettings } from "../state/author-settings";
import type { Origin } from "../state/contents";
import { inWords } from "../state/differences";
import type { ChosenLayer } from "../state/layers/layers";
import type { PrintJob } from "../state/print-job";
import { Fold } from "./Fold";

interface ReportProps {
  job: PrintJob;
  origin: Origin;
}

export function ProjectReport({ job, origin }: ReportProps): JSX.Element | null {
  const { settings: store } = job;
  const contents = job.contents.value;
  const applied = Object.entries(inUse(contents, origin));
  const isApplied = applied.length > 0;
  const hasSettings = Object.keys(origin.settings).length > 0;
  const { setAside, notes, profile } = origin;
  const isGone = !contents.parts.some(({ id }) => origin.partIds.includes(id));
  if (!isApplied && isGone) return null;
  if (!hasSettings && !profile && notes.length + setAside.length === 0) return null;
  const toggle = (): void =>
    job.take(
      isApplied
        ? withoutAuthorSettings(contents, origin)
        : withAuthorSettings(store, contents, origin),
    );
  const scope = origin.lent ? ` for the parts of ${origin.fileName}` : "";
  const count = notes.length + setAside.length;
  return (
    <section class="project" aria-label="Opened project">
      <h2>{origin.source ? `Project from ${origin.source}` : "Project"}</h2>
      {hasSettings && (
        <div class="choice">
          <p role="status">
            {isApplied ? "The author's" : "Your own"} print settings are in use{scope}.
          </p>
          <button type="button" onClick={toggle}>
            {isApplied ? "Use mine" : "Use the author's"}
          </button>
        </div>
      )}
      {count > 0 && (
        <Fold title="Not as the author meant it" count={count} startsOpen>
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keys scroll it */}
          <ul class="notes" tabIndex={0}>
            {setAside.length > 0 && (
              <li class="message warning">
                Set aside, as{" "}
                {origin.lent
                  ? "they cannot be used for these parts"
                  : "your printer or this site does not allow them"}
                : {setAside.join("; ")}.
              </li>
            )}
            {notes.map((note) => (
              <li class="message warning" key={note}>
                {note}
              </li>
            ))}
          </ul>
        </Fold>
      )}
      {(isApplied || profile) && (
        <Fold title={profile ? "The author's printer and settings" : "The author's settings"} lazy>
          <Offer job={job} origin={origin} layer="printer" />
          <Offer job={job} origin={origin} layer="filament" />
          <dl class="figures">
            {applied.map(([path, value]) => (
              <div key={path}>
                <dt>{store.titleOf(path)}</dt>
                <dd>{inWords(value, store.schemaOf(path) ?? {})}</dd>
              </div>
            ))}
          </dl>
        </Fold>
      )}
    </section>
  );
}

/** Nothing of the author's machine is taken unless the user asks for it here. */
function Offer({ job, origin, layer }: ReportProps & { layer: ChosenLayer }): JSX.Element | null {
  const { profile } = origin;
  if (!profile?.[layer] && (!profile || layer === "filament")) return null;
  const name = profile[layer] ?? "a printer without a name";
  const use = (): void => {
    job.profile.open([new File([profile.file.blob], profile.file.name)], layer);
  };
  return (
    <div class="choice">
      <p class="help">
        Made for {name}.
        {layer === "printer" && " Take it, with its start code, only if you have one."}
      </p>
      <button type="button" onClick={use}>
        Use its {layer}
      </button>
    </div>
  );
}

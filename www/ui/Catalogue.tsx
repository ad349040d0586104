// What stands under the list of printers: a search of all that Beadwork knows, the choice of the
// nozzle, and the question for a file from the maker's slicer.

import { listPrinters, type PrinterInfo } from "beadwork";
import type { JSX } from "preact";
import { useEffect, useId, useState } from "preact/hooks";
import { knownPrinter } from "../engine/catalogue";
import { onPage } from "../engine/client";
import { listedPrinter } from "../state/layers/layers";
import { makersCodeFor } from "../state/layers/makers-code";
import { askingPrinter } from "../state/makers-file";
import type { PrintJob } from "../state/print-job";
import type { SettingsStore } from "../state/settings";
import { pickFiles } from "./FileInput";
import { feedsFilament } from "./Outcome";
import { Select } from "./Select";

/** In mm, for a printer whose maker lists only one. */
const USUAL_NOZZLES = [0.2, 0.4, 0.6, 0.8];

export function Catalogue({ job }: { job: PrintJob }): JSX.Element {
  const store = job.settings;
  return (
    <>
      {!store.isLocked("machine") && <Search store={store} />}
      <MakersFile job={job} />
      {feedsFilament(store) && <Nozzle store={store} />}
    </>
  );
}

function Search({ store }: { store: SettingsStore }): JSX.Element {
  const id = useId();
  const [query, setQuery] = useState("");
  const [found, setFound] = useState<PrinterInfo[] | Error | undefined>(undefined);
  const isSearching = query.trim() !== "";
  useEffect(() => {
    let isWanted = isSearching;
    const show = (answer: PrinterInfo[] | Error): void => {
      if (isWanted) setFound(answer);
    };
    if (isSearching) onPage(() => listPrinters(query)).then(show, show);
    else setFound(undefined);
    return () => {
      isWanted = false;
    };
  }, [query, isSearching]);
  const printers = isSearching && Array.isArray(found) ? found : [];
  const choose = ({ machine }: PrinterInfo): void => {
    store.choose("printer", listedPrinter(machine));
    setQuery("");
    document.getElementById(id)?.focus();
  };
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    if (key === "Escape") setQuery("");
    if (key === "Enter" && printers.length === 1) choose(printers[0] as PrinterInfo);
  };
  return (
    <>
      <div class="field">
        <label for={id}>Search</label>
        <input
          id={id}
          type="search"
          class="text"
          placeholder="Your printer's name"
          autocomplete="off"
          value={query}
          onInput={(event) => setQuery(event.currentTarget.value)}
          onKeyDown={onKeyDown}
        />
      </div>
      <p class="help" aria-live="polite">
        {isSearching && outcomeOf(found)}
      </p>
      {printers.length > 0 && (
        <ul class="found-printers">
          {printers.map((printer) => (
            <li key={printer.machine}>
              <button type="button" class="quiet" onClick={() => choose(printer)}>
                {printer.label} <small>{sizeOf(printer)}</small>
              </button>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

function outcomeOf(found: PrinterInfo[] | Error | undefined): string {
  if (found === undefined) return "Loading the catalogue…";
  if (found instanceof Error) return found.message;
  if (found.length > 0) return `${found.length} found`;
  return "None found. Under “Your own printer and profiles”, import any file that it has printed.";
}

const sizeOf = ({ shape, size }: PrinterInfo): string =>
  shape === "round" ? `⌀ ${size[0]} × ${size[2]}` : size.join(" × ");

function Nozzle({ store }: { store: SettingsStore }): JSX.Element {
  const present = store.get<number>("printer.nozzle");
  const offered = knownPrinter(store.get("machine"))?.nozzles ?? [];
  const sizes = new Set([...(offered.length > 1 ? offered : USUAL_NOZZLES), present]);
  return (
    <Select
      label="Nozzle size"
      name="nozzle"
      value={String(present)}
      choices={[...sizes].sort((a, b) => a - b).map((size) => [String(size), `${size} mm`])}
      locked={store.isLocked("printer.nozzle")}
      onChange={(size) => store.set({ "printer.nozzle": Number(size) })}
    />
  );
}

function MakersFile({ job: { settings: store, profile } }: { job: PrintJob }): JSX.Element | null {
  const printer = knownPrinter(store.get("machine"));
  if (!printer?.needsFileFrom) return null;
  const isLocked = store.isLocked("gcode.start");
  const ask = (): void => pickFiles((files) => profile.answer(printer, files));
  if (askingPrinter(store)) {
    return (
      <div class="message warning question spaced" role="status">
        <p>
          The {printer.label} needs its maker's start code.{" "}
          {isLocked
            ? "Ask whoever runs this site to add the printer's profile."
            : `Choose any file that ${printer.needsFileFrom} has sliced for it, just once.`}
        </p>
        {!isLocked && (
          <button type="button" class="wide" onClick={ask}>
            Choose a sliced file
          </button>
        )}
      </div>
    );
  }
  const code = makersCodeFor(printer.machine, store.resolver.rules);
  const isOwn = "gcode.start" in store.resolver.fittedPrinter(store.layers.value);
  if (!code || isOwn || isLocked) return null;
  return (
    <div class="edits help">
      <p>Start code from {code.name}</p>
      <button type="button" class="quiet" onClick={ask}>
        Replace
      </button>
    </div>
  );
}

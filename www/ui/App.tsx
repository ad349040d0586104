// The page's frame: the header with its tabs, and below it the panel and the view of the tab in
// front, or else the comparison of jobs. It also takes files that are dropped on the page.

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { site } from "../site/site";
import type { AppState, Tab } from "../state/app";
import { theme, toggleTheme } from "../state/theme";
import { Comparison } from "./Comparison";
import { FileInput } from "./FileInput";
import { GcodePanel } from "./GcodePanel";
import { Icon, IconButton } from "./Icon";
import { JobTabs } from "./Jobs";
import logo from "./logo.svg?inline";
import { Notices } from "./Notices";
import { PlateTabs } from "./PlateTabs";
import { PrintPanel } from "./PrintPanel";
import { SleevePanel } from "./SleevePanel";
import { Viewport } from "./Viewport";
import { Welcome } from "./Welcome";

/** Each tab with its label. */
const TABS: [Tab, string][] = [
  ["printing", "Print"],
  ["viewing", "G-code"],
  ["sleeving", "Sleeve"],
];

export function App({ app }: { app: AppState }): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  const pick = (): void => picker.current?.click();
  const dragging = useFileDrop((files) => app.open(...files));
  const { job, viewer, tab } = app;
  const isEmpty = !{ printing: job.hasModel, viewing: viewer.file.value, sleeving: true }[
    tab.value
  ];

  return (
    <>
      <header>
        <h1>
          <img src={logo} alt="" />
          <span>{site.title ?? "Beadwork"}</span>
        </h1>
        <nav class="segmented" aria-label="Mode">
          {TABS.map(([name, label]) => (
            <button
              key={name}
              type="button"
              class="quiet"
              aria-pressed={tab.value === name}
              onClick={() => app.show(name)}
            >
              {label}
            </button>
          ))}
        </nav>
        <span class="spacer" />
        <button type="button" class="open" onClick={pick}>
          <Icon name="open" />
          <span>Open</span>
        </button>
        <IconButton
          icon={theme.value === "dark" ? "sun" : "moon"}
          label={theme.value === "dark" ? "Use the light theme" : "Use the dark theme"}
          onClick={toggleTheme}
        />
        <FileInput
          input={picker}
          label="File to open"
          multiple
          onFiles={(files) => app.open(...files)}
        />
      </header>
      {tab.value === "printing" && app.jobs.all.value.length > 1 && <JobTabs jobs={app.jobs} />}
      {app.jobs.comparing.value ? (
        <Comparison jobs={app.jobs} />
      ) : (
        <main>
          {tab.value === "printing" && <PrintPanel app={app} />}
          {tab.value === "viewing" && <GcodePanel app={app} />}
          {tab.value === "sleeving" && <SleevePanel app={app} />}
          <div class="view-column">
            {tab.value === "printing" && <PlateTabs job={job} />}
            <Viewport app={app}>
              {isEmpty && <Welcome app={app} pick={pick} />}
              <Notices app={app} />
            </Viewport>
          </div>
        </main>
      )}
      {dragging && <div class="drop-target">Drop the file to open it</div>}
    </>
  );
}

/** Takes a file dropped anywhere on the page. Returns whether one is being held over it. */
function useFileDrop(open: (files: File[]) => void): boolean {
  // Each element that the pointer crosses sends an enter and a leave, so they are counted.
  const depth = useSignal(0);
  useEffect(() => {
    const listening = new AbortController();
    const on = (
      type: "dragenter" | "dragover" | "dragleave" | "drop",
      handle: (files: FileList) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        handle(event.dataTransfer.files);
      };
      addEventListener(type, listener, { signal: listening.signal });
    };
    on("dragenter", () => depth.value++);
    on("dragleave", () => depth.value--);
    // Without a listener for this, the browser would leave the page to show the file.
    on("dragover", () => {});
    on("drop", (files) => {
      depth.value = 0;
      open([...files]);
    });
    return () => listening.abort();
  }, []);
  return depth.value > 0;
}

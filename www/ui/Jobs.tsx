// The controls for the open jobs: the row of tabs, and the panel's buttons to name, save, copy and
// close the job in front.

import type { JSX } from "preact";
import type { Jobs } from "../state/jobs";
import { IconButton } from "./Icon";
import { save } from "./save";
import { TextField } from "./TextField";

export function JobTabs({ jobs }: { jobs: Jobs }): JSX.Element {
  return (
    <nav class="job-tabs" aria-label="Jobs">
      <ul>
        {jobs.all.value.map((job) => (
          <li key={job.id} aria-current={job === jobs.active.value && !jobs.comparing.value}>
            <button type="button" class="quiet" onClick={() => jobs.show(job)}>
              <span>{job.name.value}</span>
            </button>
            <IconButton
              icon="close"
              label={`Close ${job.name.value}`}
              onClick={() => jobs.close(job)}
            />
          </li>
        ))}
      </ul>
      <button type="button" aria-pressed={jobs.comparing.value} onClick={() => jobs.compare()}>
        Compare
      </button>
    </nav>
  );
}

export function JobActions({ jobs }: { jobs: Jobs }): JSX.Element {
  const job = jobs.active.value;
  const saveProject = (): void =>
    job.tools.saveProject((project) => save(project, `${job.name.value}.3mf`));
  return (
    <>
      <TextField
        label="Job name"
        value={job.title.value}
        placeholder={job.name.value}
        onChange={(title) => {
          job.title.value = title;
        }}
      />
      <div class="button-grid">
        <button
          type="button"
          disabled={!job.hasModel || Boolean(job.tools.busy.value)}
          onClick={saveProject}
        >
          Save as 3MF
        </button>
        <button type="button" disabled={!job.hasModel} onClick={() => jobs.close(job)}>
          Close this job
        </button>
        <button
          type="button"
          disabled={!job.hasModel || jobs.isFull.value}
          onClick={() => jobs.copy()}
        >
          Copy this job
        </button>
        <button type="button" disabled={jobs.isFull.value} onClick={() => jobs.create()}>
          New job
        </button>
      </div>
      <p class="help">
        A saved project holds the parts and all their settings, and other slicers open its shapes.
        Copy a job to compare it with other settings or another printer. Open jobs stay in this
        browser until you close them.
      </p>
    </>
  );
}

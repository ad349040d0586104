// The commands on all of a job's plates at once: slicing them into one zip, and arranging them.
// They run through the job's tools, so the plate that is shown keeps its own slice meanwhile.

import { proxy } from "comlink";
import { arrangePlate } from "./layout";
import { isPrintable, type Part, sourcesOf, withPlaceOf } from "./parts";
import type { PrintJob } from "./print-job";
import { printName } from "./print-name";

const listed = (items: string[]): string => new Intl.ListFormat("en").format(items);

/**
 * Hands `use` a zip with a file for each plate that has something to print. A plate that fails is
 * left out, and the job's tools say which and why, in the words of `explain`.
 */
export function slicePlates(
  job: PrintJob,
  explain: (error: Error) => string,
  use: (zip: Blob) => void,
): void {
  const { parts, plates, tools, settings } = job;
  const models = sourcesOf(parts.all.value);
  const given = job.given.value;
  const cell = job.takesCell ? job.cell.value : undefined;
  // The names are taken now, since the user may choose another printer meanwhile.
  const wanted = plates.all.value
    .map(({ name }, index) => ({
      plate: index + 1,
      title: name?.trim() ? `plate ${index + 1} (${name.trim()})` : `plate ${index + 1}`,
      nameFor: printName(job.name.value, settings, plates.inFileName(index + 1)),
    }))
    .filter(({ plate }) => parts.printedOn(plate).length > 0);
  tools.run("Slicing all plates", async (engine) => {
    const label = tools.busy.value?.label ?? "";
    const files: { name: string; bytes: Uint8Array }[] = [];
    const problems: string[] = [];
    const warned: string[] = [];
    for (const [index, { plate, title, nameFor }] of wanted.entries()) {
      const onProgress = proxy((done: number): void => {
        if (tools.busy.value?.label === label)
          tools.busy.value = { label, done: (index + done) / wanted.length };
      });
      try {
        const { file, extension, summary } = await engine.sliceFile(
          models,
          { ...given, plate },
          cell,
          onProgress,
        );
        files.push({ name: `${nameFor(summary.seconds)}.${extension}`, bytes: file });
        if (summary.messages.length > 0 && plate !== (given.plate ?? 1)) warned.push(title);
      } catch (error) {
        problems.push(`There is no file for ${title}: ${explain(error as Error)}`);
      }
    }
    if (files.length > 0) use(await engine.pack(files));
    if (warned.length > 0)
      problems.push(`Read the warnings on ${listed(warned)} before you print.`);
    if (problems.length > 0) throw new Error(problems.join(" "));
  });
}

/** Packs the parts of all plates onto as few as they need. Plates that are left empty go. */
export function arrangeAllPlates(job: PrintJob): void {
  const { parts, plates, tools, settings } = job;
  const printed = parts.all.value.filter(isPrintable);
  tools.run("Arranging", async (engine) => {
    // Room for the head is kept everywhere, if any plate needs it.
    const isByObject = plates.all.value.some(({ sequence }) => sequence === "objects");
    const given = {
      ...settings.given.value,
      plates: isByObject ? [{ sequence: "objects" as const }] : [],
    };
    const { parts: placed } = await arrangePlate(engine, given, printed, { plate: 1, count: 1 });
    tools.commit([], () => {
      parts.change(printed, (part, index) => withPlaceOf(part, placed[index] as Part));
      for (let plate = plates.count.value; plate > 1; plate--)
        if (parts.on(plate).length === 0) plates.remove(plate);
    });
  });
}

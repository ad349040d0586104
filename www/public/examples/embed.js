// Drives Beadwork in a frame. To use it on another origin, change the frame's src, and list that
// origin in config.json.

const frame = /** @type {HTMLIFrameElement} */ (document.querySelector("iframe"));
const frameOrigin = new URL(frame.src).origin;
const output = /** @type {HTMLOutputElement} */ (document.getElementById("status"));
const progress = /** @type {HTMLProgressElement} */ (document.getElementById("progress"));
const link = /** @type {HTMLAnchorElement} */ (document.getElementById("file"));
const picker = /** @type {HTMLInputElement} */ (document.getElementById("model"));
const infill = /** @type {HTMLInputElement} */ (document.getElementById("infill"));

/** An OBJ file. */
const PYRAMID = [
  "v 0 0 0\nv 20 0 0\nv 20 20 0\nv 0 20 0\nv 10 10 15\n",
  "f 4 3 2 1\nf 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5\n",
].join("");

/** @type {(value?: unknown) => void} */
let markReady;
const ready = new Promise((resolve) => (markReady = resolve));

/** @param {object} message */
const post = (message) =>
  frame.contentWindow?.postMessage({ beadwork: 1, ...message }, frameOrigin);

/** @param {object} message */
const send = (message) => ready.then(() => post(message));

addEventListener("message", ({ source, origin, data }) => {
  if (source !== frame.contentWindow || origin !== frameOrigin || data?.beadwork !== 1) return;
  if (data.type !== "ready") link.hidden = data.type !== "file";
  switch (data.type) {
    case "ready":
      output.value ||= "Ready for a model.";
      markReady();
      break;
    case "progress":
      output.value = "Slicing…";
      progress.value = data.done;
      break;
    case "summary": {
      const { layers, filamentGrams, seconds } = data.summary;
      const minutes = Math.round(seconds / 60);
      output.value = `${layers} layers, ${filamentGrams.toFixed(1)} g, ${minutes} min.`;
      progress.value = 1;
      break;
    }
    case "file":
      URL.revokeObjectURL(link.href);
      link.href = URL.createObjectURL(new Blob([data.bytes]));
      link.download = data.name;
      break;
    case "error":
      output.value = data.message;
  }
});

// Beadwork says "ready" by itself. Asking again covers the case that it did so before this script
// listened.
if (frame.contentDocument?.URL !== "about:blank") post({ type: "hello" });

document.getElementById("sample")?.addEventListener("click", () => {
  send({ type: "load", model: new Blob([PYRAMID]), name: "pyramid.obj" });
});
picker.addEventListener(
  "change",
  () => picker.files?.[0] && send({ type: "load", model: picker.files[0] }),
);
infill.addEventListener("change", () =>
  send({ type: "settings", settings: { infill: { density: infill.valueAsNumber } } }),
);
document.forms[0]?.addEventListener("submit", (event) => event.preventDefault());

// The chip, the firmware, dropped files, and whether the machine runs.

import { byId, find, setText } from "./dom.js";
import { act, notify } from "./server.js";

const chip = find("chip", HTMLSelectElement);
const picker = find("file", HTMLInputElement);

let presentChip = "";
let mostUpload = Infinity;
let isPaused = false;

/** @param {import("./types.js").Machine} machine */
export function build(machine) {
  if (!chip.length) chip.append(...machine.chips.map((each) => new Option(each.title, each.name)));
  chip.value = presentChip = machine.chip;
  mostUpload = machine.mostUpload;
  const path = machine.firmware || "reference";
  setText(byId("firmware"), path.slice(path.lastIndexOf("/") + 1));
  byId("firmware").title = path;
  byId("reference").hidden = machine.firmware === null;
  document.title = `${machine.title} · crtmcu`;
}

/** @param {string} condition */
function showCondition(condition) {
  const lamp = byId("condition");
  setText(lamp, condition);
  lamp.dataset.state = condition;
  lamp.classList.add("lit");
  document.body.classList.toggle("lost", condition === "Not connected");
}

export const showLost = () => showCondition("Not connected");

/** @param {import("./types.js").State} state */
export function show(state) {
  if (state.failed && byId("condition").dataset.state !== "Stopped") notify(state.halt);
  isPaused = state.paused;
  showCondition(state.failed ? "Stopped" : isPaused ? "Paused" : "Running");
  setText(byId("pause"), isPaused ? "Run" : "Pause");
  setText(byId("clock"), `${state.seconds.toFixed(isPaused ? 7 : 1)} s`);
  setText(byId("client"), state.client);
}

/** @param {File} file */
const isSymbols = (file) => /\.(lbl|dbg)$/i.test(file.name);

/**
 * Symbols go last, as new firmware drops them.
 * @param {File[]} files
 */
async function upload(files) {
  for (const file of files.sort((a, b) => Number(isSymbols(a)) - Number(isSymbols(b)))) {
    if (file.size > mostUpload) {
      notify(`${file.name} is too large: the limit is ${mostUpload / 2 ** 20} MB`);
      return;
    }
    if (!await act(`file?name=${encodeURIComponent(file.name)}`, file)) return;
  }
}

chip.addEventListener("change", async () => {
  if (!await act("chip", chip.value)) chip.value = presentChip;
});
byId("pause").addEventListener("click", () => (isPaused ? act("move", "run") : act("pause")));
byId("restart").addEventListener("click", () => act("restart"));
byId("reference").addEventListener("click", () => act("reference"));
byId("open").addEventListener("click", () => picker.click());
picker.addEventListener("change", async () => {
  await upload([...picker.files || []]);
  picker.value = "";
});

document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer || !event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  byId("drop").hidden = false;
});
document.addEventListener("dragleave", (event) => {
  if (!event.relatedTarget) byId("drop").hidden = true;
});
document.addEventListener("drop", (event) => {
  byId("drop").hidden = true;
  if (!event.dataTransfer || !event.dataTransfer.files.length) return;
  event.preventDefault();
  upload([...event.dataTransfer.files]);
});

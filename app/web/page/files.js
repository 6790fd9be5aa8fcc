// Files that are opened, dropped and saved.

import { byId, download, find, setText, sleep } from "./dom.js";
import { Refusal, actions, notify, request, showError } from "./server.js";
import { choose } from "./tabs.js";

const PROGRESS_MS = 100;
const SMALLEST_DUMP = 4096;

const picker = find("file", HTMLInputElement);
const saver = find("save-as", HTMLSelectElement);

let mostUpload = Infinity;

/** @type {[what: string, title: string, name: string, isOffered: boolean][]} */
let downloads = [];

/** @param {import("./types.js").Machine} machine */
export function build({ firmware, files, parts, mostUpload: limit }) {
  const stem = (firmware || "reference").replace(/^.*\/|\.[^./]*$/g, "");
  mostUpload = limit;
  downloads = [
    ["firmware", "Firmware, as it is in ROM", `${stem}.bin`, true],
    ["eeprom", "EEPROM", `${stem}.eeprom`, parts.some((each) => each.kind === "eeprom")],
    ["edid", "EDID", `${stem}.edid`, files.hasEdid && firmware === null],
    ["snapshot", "Snapshot", `${stem}.snap`, true],
    ["board", "Board file", `${stem}-board.lua`, files.hasBoardFile],
    ["report", "Report", `${stem}-report.md`, files.report !== null],
    ["disassembly", "Disassembly", `${stem}.s`, files.report !== null],
  ];
  saver.replaceChildren(Object.assign(new Option("Save…", ""), { hidden: true }),
    ...downloads.filter((each) => each[3]).map(([what, title]) => new Option(title, what)));
  saver.value = "";
}

async function save() {
  const chosen = downloads.find(([what]) => what === saver.value);
  saver.value = "";
  if (!chosen) return;
  download(chosen[2], await (await request(`saved?what=${chosen[0]}`)).arrayBuffer());
}

/** @param {string} name */
async function followExploring(name) {
  setText(byId("exploring-name"), `Exploring ${name}`);
  for (const id of ["exploring-stage", "exploring-time"]) setText(byId(id), "");
  byId("exploring").hidden = false;
  try {
    for (;;) {
      const [state, seconds, ...lines] = (await (await request("exploring")).text()).split("\n");
      const words = lines.join("\n");
      if (state !== "running" && words) throw new Refusal(words, 400);
      if (state !== "running") break;
      setText(byId("exploring-stage"), `${words.charAt(0).toUpperCase()}${words.slice(1)}…`);
      setText(byId("exploring-time"), `${seconds} s of experiments simulated`);
      await sleep(PROGRESS_MS);
    }
  } finally {
    byId("exploring").hidden = true;
  }
  choose("report");
}

/** @param {File} file */
const isSymbols = (file) => /\.(lbl|dbg)$/i.test(file.name);

/**
 * Firmware comes first, as it displaces the rest, and the board before its EEPROM.
 * @param {File} file
 */
function rank(file) {
  if (isSymbols(file)) return 3;
  if (/\.lua$/i.test(file.name)) return 1;
  return /\.(eeprom|eep|edid|txt)$/i.test(file.name) || file.size < SMALLEST_DUMP ? 2 : 0;
}

/**
 * Firmware that comes with symbols is the user's own, and is run as it is.
 * @param {File[]} files
 */
async function upload(files) {
  const explore = files.some(isSymbols) ? "" : "&explore=1";
  notify("");
  for (const file of files.sort((a, b) => rank(a) - rank(b) || b.size - a.size)) {
    if (file.size > mostUpload)
      throw new Refusal(`${file.name} is too large: the limit is ${mostUpload / 2 ** 20} MB`, 413);
    const response = await request(`file?name=${encodeURIComponent(file.name)}${explore}`, file);
    if (await response.text() === "exploring") await followExploring(file.name);
    actions.dispatchEvent(new Event("acted"));
  }
}

saver.addEventListener("change", () => save().catch(showError));
byId("open").addEventListener("click", () => picker.click());
picker.addEventListener("change", () => {
  upload([...picker.files || []]).catch(showError);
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
  upload([...event.dataTransfer.files]).catch(showError);
});

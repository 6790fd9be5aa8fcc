// Files that are opened or dropped.

import { byId, find, readText } from "./dom.js";
import { followExploring } from "./exploring.js";
import * as notes from "./notes.js";
import { Refusal, notify, refreshed, request, showError } from "./server.js";
import * as sourceText from "./source_text.js";

/** @typedef {{file: File, kind: string}} Dropped */

/**
 * What a file of each kind is taken for, in the order in which they are sent. Firmware displaces
 * the rest, a board may name a font, and an EEPROM needs its board.
 * @type {Record<string, string>}
 */
const KINDS = {
  snapshot: "a snapshot",
  firmware: "firmware",
  font: "the display's font",
  glyphs: "the display's glyph map",
  board: "the board",
  eeprom: "the EEPROM's content",
  edid: "the EDID",
  labels: "symbols",
  debug: "symbols and source lines",
  notes: "your labels and comments",
  source: "source text",
};

const picker = find("file", HTMLInputElement);

let mostUpload = Infinity;

/** @param {import("./types.js").Machine} machine */
export function build(machine) {
  mostUpload = machine.mostUpload;
}

/** @param {File} file */
async function classify(file) {
  if (file.size > mostUpload)
    throw new Refusal(`${file.name} is too large: the limit is ${mostUpload / 2 ** 20} MB`, 413);
  if (notes.isSavedNotes(file.name)) return { file, kind: "notes" };
  const response = await request(`kind?name=${encodeURIComponent(file.name)}`, file);
  return { file, kind: await response.text() };
}

/**
 * Gives whether exploring has begun.
 * @param {File} file
 * @param {boolean} mayExplore
 * @param {File} [eeprom] that came with a dump
 */
async function send(file, mayExplore, eeprom) {
  const query = new URLSearchParams({ name: file.name, explore: mayExplore ? "1" : "" });
  if (eeprom) query.append("eeprom_name", eeprom.name);
  if (eeprom) query.append("eeprom_size", String(eeprom.size));
  const response = await request(`file?${query}`, eeprom ? new Blob([file, eeprom]) : file);
  return await response.text() === "exploring";
}

/**
 * Waits for its exploration, and gives false if that was cancelled. A small program may be nothing
 * that can be explored, and runs all the same.
 * @param {File} file
 */
async function finishDump(file) {
  try {
    const outcome = await followExploring(file.name, true);
    if (outcome === "skipped") await send(file, false);
    return outcome !== "cancelled";
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    await send(file, false).catch(() => Promise.reject(error));
    notify(`${error.message}. It runs unexplored, on the chip and the board in the toolbar.`,
      "warning");
    return true;
  }
}

/**
 * Firmware that comes with its debug file is the user's own, and is run as it is. Gives false if
 * exploring was cancelled.
 * @param {Dropped} dropped
 * @param {Dropped[]} all that came with it
 */
async function take({ file, kind }, all) {
  /** @param {string} wanted */
  const fileOf = (wanted) => all.find((each) => each.kind === wanted)?.file;
  const isDump = kind === "firmware" && !fileOf("debug");
  if (kind === "notes") await notes.load(file.name, await readText(file));
  else if (kind === "source") sourceText.add(file.name, await readText(file));
  else if (await send(file, isDump || (kind === "eeprom" && !fileOf("firmware")),
    isDump ? fileOf("eeprom") : undefined)) {
    if (isDump) return finishDump(file);
    if (await followExploring(`again with ${file.name}`) === "cancelled") return false;
    await send(file, false);
  }
  return true;
}

/** @param {File[]} files */
async function upload(files) {
  notify("");
  const order = Object.keys(KINDS);
  const all = (await Promise.all(files.map(classify)))
    .sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
  const images = all.filter(({ kind }) => kind === "firmware" || kind === "snapshot");
  if (images.length > 1)
    throw new Refusal(`${images[0].file.name} and ${images[1].file.name} are each taken for ` +
      "firmware or a snapshot. Drop one at a time, or give an EEPROM's dump the ending .eeprom.",
    400);
  for (const each of all) {
    if (!await take(each, all)) return;
  }
  await refreshed();
  // The toolbar names the firmware and the board. Of the others, the user could not tell.
  const told = all.filter(({ kind }) => !["snapshot", "firmware", "board"].includes(kind));
  if (told.length && byId("notice").hidden)
    notify(told.map(({ file, kind }) => `${file.name} was taken as ${KINDS[kind]}.`).join("\n"),
      "news");
}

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

// The toolbar's list of files to save.

import { command } from "./console.js";
import { baseName, download, find } from "./dom.js";
import { notify, request, showError } from "./server.js";

/** @type {[what: string, title: string, ending: string][]} */
const FILES = [
  ["firmware", "Firmware, binary", ".bin"],
  ["hex", "Firmware, Intel HEX", ".hex"],
  ["eeprom", "EEPROM", ".eeprom"],
  ["edid", "EDID", ".edid"],
  ["snapshot", "Snapshot", ".snap"],
  ["board", "Board file", "-board.lua"],
  ["font", "Font", ".font"],
  ["glyphs", "Glyph map", ".tbl"],
  ["labels", "Symbols", ".lbl"],
  ["debug", "Debug file", ".dbg"],
  ["report", "Report", "-report.md"],
  ["disassembly", "Disassembly", ".s"],
];

const saver = find("save-as", HTMLSelectElement);

let stem = "";
/** @type {Record<string, string>} */
let droppedNames = {};

/** @param {import("./types.js").Machine} machine */
export function build({ firmware, files }) {
  stem = baseName(firmware || "reference").replace(/\.[^.]*$/, "");
  droppedNames = files.saved;
  saver.replaceChildren(Object.assign(new Option("Save…", ""), { hidden: true }),
    ...FILES.filter(([what]) => what in files.saved)
      .map(([what, title]) => new Option(title, what)));
  saver.value = "";
}

/** @param {string} path */
const bytesOf = async (path) => new Uint8Array(await (await request(path)).arrayBuffer());

async function isPatched() {
  const [rom, loaded] = await Promise.all(["rom", "loaded"].map(
    (space) => bytesOf(`memory?space=${space}`)));
  return rom.some((byte, at) => byte !== loaded[at]);
}

/** Firmware that sums its ROM would refuse to start with a patch alone. */
async function mendChecksum() {
  const { succeeded, text } = await command("checksum");
  if (!succeeded) notify(`This image may not start. ${text}`);
  else if (text.includes("\n")) notify(text, "news");
}

/** @param {string} what one of FILES */
export async function save(what) {
  const ending = FILES.find(([each]) => each === what)?.[2];
  const hasPatches = (what === "firmware" || what === "hex") && await isPatched();
  if (hasPatches) await mendChecksum();
  download(droppedNames[what] || `${stem}${hasPatches ? "-patched" : ""}${ending}`,
    await bytesOf(`saved?what=${what}`));
}

saver.addEventListener("change", () => {
  save(saver.value).catch(showError);
  saver.value = "";
});

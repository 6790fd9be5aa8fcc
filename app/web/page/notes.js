// The user's labels and comments, and the editor of a line of code. The browser keeps the notes for
// each image, and a file can too.

import { command } from "./console.js";
import { baseName, byId, download, find, hex, onEnter, onTextFiles } from "./dom.js";
import { act, notify, request, showError } from "./server.js";

/** @typedef {{label: string, comment: string}} Note */

const editor = byId("line-editor");
const form = byId("note-form");
const [where, label, comment] = ["note-address", "note-label", "note-comment"]
  .map((id) => find(id, HTMLInputElement));

/** @type {Map<number, Note>} */
let notes = new Map();
let storageKey = "";
let fileName = "";
let changes = 0;

export const version = () => changes;

/** @param {number} address */
export const noteAt = (address) => notes.get(address) || { label: "", comment: "" };

/** A label file as ld65 writes it. Other readers take the comments for remarks. */
function toText() {
  return [...notes].sort(([a], [b]) => a - b).map(([address, note]) =>
    (note.label ? `al ${hex(address, 6)} .${note.label}\n` : "") +
    (note.comment ? `; $${hex(address, 4)} ${note.comment}\n` : "")).join("");
}

/**
 * @param {string} name
 * @param {string} text
 * @returns {Map<number, Note>}
 */
function parse(name, text) {
  const found = new Map();
  text.split(/\r\n?|\n/).map((line) => line.trim()).forEach((line, index) => {
    const named = /^al +(?:C:|0*)([0-9a-f]{4}) +\.(\S+)/i.exec(line);
    const match = named || /^; \$([0-9a-f]{4}) (.*)/i.exec(line);
    if (!match && /^($|;|#|\/\/|al )/.test(line)) return;
    if (!match)
      throw new Error(`${name}:${index + 1}: expected a label such as "al 00C000 .reset"`);
    // ca65's cheap local labels are no names that an expression could use.
    if (named && named[2].startsWith("@")) return;
    const address = parseInt(match[1], 16);
    const note = found.get(address) || { ...noteAt(address) };
    found.set(address, { ...note, [named ? "label" : "comment"]: match[2] });
  });
  return found;
}

/**
 * The machine gets the labels, so that commands and the disassembly know them.
 * @param {Map<number, Note>} changed
 */
async function apply(changed) {
  const lines = [...changed].map(([address, note]) => `${hex(address, 4)} ${note.label}`);
  if (lines.length && !await act("labels", lines.join("\n"))) return false;
  for (const [address, note] of changed) {
    if (note.label || note.comment) notes.set(address, note);
    else notes.delete(address);
  }
  changes++;
  try {
    if (lines.length) localStorage.setItem(storageKey, toText());
  } catch {
    notify("This browser will not keep the labels; use Save.");
  }
  return true;
}

/** A browser may refuse a page its storage. */
function storedText() {
  try {
    return localStorage.getItem(storageKey) || "";
  } catch {
    return "";
  }
}

/** @param {import("./types.js").Machine} machine */
export function build(machine) {
  fileName = `${baseName(machine.firmware || machine.chip).replace(/\.[^.]*$/, "")}-notes.lbl`;
  editor.hidden = true;
  begin().catch(showError);
}

/** Takes up the notes that the browser has kept for the image that is running. */
export async function begin() {
  const image = new Uint8Array(await (await request("memory?space=loaded")).arrayBuffer());
  const fnv1a = image.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811C9DC5);
  const key = `crtmcu notes ${hex(fnv1a >>> 0, 8)}`;
  if (key === storageKey) return;
  storageKey = key;
  notes = new Map();
  await apply(parse("the browser's storage", storedText()));
}

/** @param {string} name that Save gave it, perhaps numbered by the browser */
export const isSavedNotes = (name) => /-notes( ?\(\d+\))?\.lbl$/i.test(name);

/**
 * Adds the notes of a file to those of the image that is running.
 * @param {string} name
 * @param {string} text
 */
export async function load(name, text) {
  try {
    await begin();
    await apply(parse(name, text));
  } catch (error) {
    notify(error instanceof Error ? error.message : "");
  }
}

/**
 * @param {number} address
 * @param {string} instruction the one that is there, or ""
 */
export function edit(address, instruction) {
  editor.hidden = false;
  where.value = `$${hex(address, 4)}`;
  ({ label: label.value, comment: comment.value } = noteAt(address));
  find("assembly", HTMLInputElement).value = instruction;
  label.focus();
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  try {
    const { address } = await (await request(
      `address?of=${encodeURIComponent(where.value.trim())}`)).json();
    const note = { label: label.value.trim(), comment: comment.value.trim() };
    editor.hidden = await apply(new Map([[address, note]]));
  } catch (error) {
    showError(error);
  }
});
editor.addEventListener("keydown", (event) => {
  if (event.key === "Escape") editor.hidden = true;
});
onEnter("assembly", async (text) => {
  editor.hidden = (await command(`assemble ${where.value.trim()} ${text}`)).succeeded;
});
byId("run-to").addEventListener("click", async () => {
  editor.hidden = (await command(`until ${where.value.trim()}`)).succeeded;
});
byId("note-close").addEventListener("click", () => { editor.hidden = true; });
byId("save-notes").addEventListener("click", () => {
  if (notes.size) download(fileName, toText());
  else notify("There are no labels or comments of your own to save.");
});
onTextFiles("load-notes", load);

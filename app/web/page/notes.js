// The user's labels and comments. The browser keeps them for each image, and a file can too.

import { byId, download, find, hex, onTextFiles } from "./dom.js";
import { act, notify, request, showError } from "./server.js";

/** @typedef {{label: string, comment: string}} Note */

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

/**
 * @param {Uint8Array} image as it was loaded
 * @param {string} stem for the name of a saved file
 */
export async function begin(image, stem) {
  const fnv1a = image.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811C9DC5);
  const key = `crtmcu notes ${hex(fnv1a >>> 0, 8)}`;
  fileName = `${stem}-notes.lbl`;
  if (key === storageKey) return;
  storageKey = key;
  notes = new Map();
  await apply(parse("the browser's storage", storedText()));
}

/** @param {number} address */
export function edit(address) {
  form.hidden = false;
  where.value = `$${hex(address, 4)}`;
  ({ label: label.value, comment: comment.value } = noteAt(address));
  label.focus();
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  try {
    const { address } = await (await request(
      `address?of=${encodeURIComponent(where.value.trim())}`)).json();
    const note = { label: label.value.trim(), comment: comment.value.trim() };
    form.hidden = await apply(new Map([[address, note]]));
  } catch (error) {
    showError(error);
  }
});
form.addEventListener("keydown", (event) => {
  if (event.key === "Escape") form.hidden = true;
});
byId("note-close").addEventListener("click", () => { form.hidden = true; });
byId("save-notes").addEventListener("click", () => {
  if (notes.size) download(fileName, toText());
  else notify("There are no labels or comments of your own to save.");
});
onTextFiles("load-notes", async (name, text) => {
  try {
    form.hidden = await apply(parse(name, text));
  } catch (error) {
    notify(error instanceof Error ? error.message : "");
  }
});

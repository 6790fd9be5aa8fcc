// The chip's registers, with each bit by its name.

import { byId, find, hex, make, setText } from "./dom.js";
import { choose } from "./tabs.js";

/** @typedef {import("./types.js").Register} Register */

const filter = find("register-filter", HTMLInputElement);

/** @type {{body: HTMLElement, words: string, update: (register: Register) => void}[]} */
let groups = [];

export function build() {
  groups = [];
}

/**
 * @param {string} way
 * @param {string} names from bit 7 down
 */
function makeRow(way, names) {
  const value = make("td", "value");
  const bits = names.split(" ").map((name) =>
    (name.length > 1 ? make("td", "bit", name) : make("td", "bit unused", "·")));
  const row = make("tr", "", make("td", "address"), make("th", ""), make("td", "way", way), value,
    ...bits);
  /** @param {number} byte */
  const update = (byte) => {
    if (value.textContent === hex(byte)) return;
    setText(value, hex(byte));
    bits.forEach((cell, index) => cell.classList.toggle("lit", Boolean(byte & 0x80 >> index)));
  };
  return { row, update };
}

/** @param {Register} register */
function makeGroup({ name, address, readBits, writeBits, text, bitsText }) {
  const read = readBits ? makeRow("R", readBits) : null;
  const written = writeBits ? makeRow("W", writeBits) : null;
  const body = make("tbody", "", ...[read, written].flatMap((each) => (each ? [each.row] : [])));
  body.rows[0].cells[0].append(`$${hex(address)}`);
  body.rows[0].cells[1].append(name);
  body.title = `${text}\n\n${bitsText}`;
  /** @param {Register} register */
  const update = (register) => {
    if (read) read.update(register.read);
    if (written) written.update(register.written);
  };
  return { body, words: [name, `$${hex(address)}`, readBits, writeBits].join(" "), update };
}

function applyFilter() {
  const wanted = filter.value.trim().toUpperCase();
  for (const { body, words } of groups) body.hidden = !words.toUpperCase().includes(wanted);
}

/** @param {number} address */
export function showRegister(address) {
  filter.value = `$${hex(address)}`;
  applyFilter();
  choose("registers");
}

/** @param {import("./types.js").State} state */
export function show({ registers }) {
  if (!registers) return;
  if (!groups.length) {
    groups = registers.map(makeGroup);
    byId("register-table").replaceChildren(...groups.map((each) => each.body));
    applyFilter();
  }
  registers.forEach((register, index) => groups[index].update(register));
}

filter.addEventListener("input", applyFilter);

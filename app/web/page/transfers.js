// The analyser's list of transfers, and its search.

import { byId, changeDetector, find, make, rove, setText } from "./dom.js";
import { describe } from "./meanings.js";

/** @typedef {import("./i2c.js").Transfer & {bus: import("./waves.js").Bus}} Listed */

const MAX_ROWS = 300;

const list = byId("transfer-list");
const search = find("transfer-search", HTMLInputElement);
const rowsHaveChanged = changeDetector();

/**
 * A search is for the text as a whole, and "0x50" or "$50" is an address.
 * @param {Listed} transfer
 * @param {string} text
 */
function matches(transfer, text) {
  const wanted = search.value.trim().toLowerCase().replace(/\s+/g, " ");
  const address = /^(?:0x|\$)([0-9a-f]{1,2})$/.exec(wanted);
  return address ? hasAddress(transfer, parseInt(address[1], 16))
    : text.toLowerCase().includes(wanted);
}

/**
 * @param {import("./i2c.js").Transfer} transfer
 * @param {number} address of 7 bits
 */
export const hasAddress = ({ messages }, address) =>
  messages.some(([first]) => first && first.value >> 1 === address);

/**
 * @param {Listed[]} transfers by time
 * @param {(transfer: Listed) => void} onChosen
 */
export function showList(transfers, onChosen) {
  if (byId("transfers").hidden) return;
  const found = transfers.map((transfer) => {
    const { meaning, bytes } = describe(transfer, transfer.bus);
    return { transfer, text: `${transfer.bus.sda.name} ${meaning && `${meaning} · `}${bytes}` };
  }).filter(({ transfer, text }) => matches(transfer, text));
  const shown = found.slice(-MAX_ROWS);
  setText(byId("transfer-count"), shown.length < found.length
    ? `last ${shown.length} of ${found.length}` : `${found.length} of ${transfers.length}`);
  if (!rowsHaveChanged(shown.map(({ transfer, text }) => [transfer.from, text]))) return;
  const wasAtEnd = list.scrollTop + list.clientHeight >= list.scrollHeight - 4;
  list.replaceChildren(...shown.map(({ transfer, text }, index) => {
    const row = make("button", "item", make("span", "label", (transfer.from / 1e9).toFixed(4)),
      make("span", "name", text));
    row.title = text;
    row.tabIndex = index === shown.length - 1 ? 0 : -1;
    // On a busy bus the rows may be replaced before the button comes up again.
    for (const type of ["pointerdown", "click"])
      row.addEventListener(type, () => onChosen(transfer));
    return row;
  }));
  if (wasAtEnd) list.scrollTop = list.scrollHeight;
}

rove(list, "ArrowUp", "ArrowDown");

// What the firmware waits for, and its traffic on internal I2C buses.

import { goTo } from "./code.js";
import { byId, changeDetector, hex, make, setText } from "./dom.js";
import { partAt } from "./meanings.js";
import { answersTo } from "./pins.js";

const rowsHaveChanged = changeDetector();

/** @type {import("./types.js").Machine} */
let machine;
let waitsAt = 0;

/** @param {import("./types.js").Machine} fresh */
export function build(fresh) {
  machine = fresh;
}

/** @param {import("./types.js").Bus} bus */
function rowsOf({ scl, sda, devices }) {
  const pin = machine.pins.find((each) => answersTo(each, sda));
  const parts = machine.parts.filter(({ pins }) => pins.sda === pin?.name);
  return [...devices].sort((a, b) => a.address - b.address).map((each) => [
    `${scl}, ${sda}`, `0x${hex(each.address)}`,
    each.answered ? partAt(parts, each.address)?.name ?? "" : "Nobody answers",
    ...[each.writes, each.reads, each.unanswered].map(String),
  ]);
}

/** @param {import("./types.js").State} state */
export function show({ activity }) {
  if (!activity) return;
  const { waiting, buses } = activity;
  setText(byId("waiting"),
    waiting ? `The firmware ${waiting.message}.` : "The firmware does not seem to wait.");
  byId("waiting-place").hidden = !waiting;
  waitsAt = waiting ? waiting.pc : 0;
  const rows = buses.flatMap(rowsOf);
  if (!rowsHaveChanged(rows)) return;
  byId("bus-table").hidden = !rows.length;
  byId("no-traffic").hidden = rows.length > 0;
  byId("bus-list").replaceChildren(
    ...rows.map((cells) => make("tr", "", ...cells.map((cell) => make("td", "", cell)))));
}

byId("waiting-place").addEventListener("click", () => goTo(waitsAt));

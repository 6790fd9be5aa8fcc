// What the firmware waits for, and its traffic on internal I2C buses.

import { goTo } from "./code.js";
import { byId, changeDetector, hex, make, setText } from "./dom.js";

const rowsHaveChanged = changeDetector();
let waitsAt = 0;

/** @param {import("./types.js").Bus[]} buses */
function rowsOf(buses) {
  return buses.flatMap(({ scl, sda, devices }) => devices.map((each) => ({
    name: `0x${hex(each.address)} on SCL ${scl} and SDA ${sda}`,
    text: each.answered
      ? `Writes: ${each.writes}. Reads: ${each.reads}. Unanswered: ${each.unanswered}.`
      : `Nobody answers. Calls: ${each.unanswered}.`,
  })));
}

/** @param {import("./types.js").State} state */
export function show({ activity }) {
  if (!activity) return;
  const { waiting, buses } = activity;
  setText(byId("waiting"),
    waiting ? `The firmware ${waiting.message}.` : "The firmware does not seem to wait.");
  byId("waiting-place").hidden = !waiting;
  waitsAt = waiting ? waiting.pc : 0;
  const rows = rowsOf(buses);
  if (!rowsHaveChanged(rows)) return;
  const items = rows.map(({ name, text }) =>
    make("li", "", make("b", "name", name), make("p", "", text)));
  const none = make("li", "none", "No traffic on internal buses so far.");
  byId("bus-list").replaceChildren(...items.length ? items : [none]);
}

byId("waiting-place").addEventListener("click", () => goTo(waitsAt));

// Where the firmware has broken a rule of the datasheet.

import { goTo } from "./code.js";
import { byId, changeDetector, hex, make, setText } from "./dom.js";

const hasChanged = changeDetector();

/** @type {HTMLElement[]} */
let tallies = [];

/**
 * @param {import("./types.js").Finding} finding
 * @param {HTMLElement} counter
 */
function makeItem({ id, message, rule, pin, pc, symbol, source }, counter) {
  const words = [`$${hex(pc, 4)}`, symbol, source].filter(Boolean);
  const place = make("button", "name", words.join(" "));
  place.addEventListener("click", () => goTo(pc));
  return make("li", "", make("div", "head", make("b", "", id), pin || place, counter),
    make("p", "", message), make("p", "faint", rule));
}

/** @param {import("./types.js").State} state */
export function show({ findings, findingCount }) {
  byId("finding-count").hidden = !findingCount;
  setText(byId("finding-count"), String(findingCount));
  if (!findings) return;
  // Counts change in place, so that a button keeps its focus.
  if (hasChanged(findings.map((each) => ({ ...each, count: 0 })))) {
    tallies = findings.map(() => make("span", "faint end"));
    const items = findings.map((each, index) => makeItem(each, tallies[index]));
    const none = make("li", "none", "No findings so far.");
    byId("finding-list").replaceChildren(...items.length ? items : [none]);
  }
  findings.forEach(({ count, seconds }, index) => setText(tallies[index],
    `${count === 1 ? "once, at" : `${count} times, from`} ${seconds.toFixed(6)} s`));
}

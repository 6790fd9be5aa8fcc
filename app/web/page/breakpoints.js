// The list of breakpoints and watchpoints, and the field that adds them.

import { command } from "./console.js";
import { byId, changeDetector, find, hex, make, onEnter } from "./dom.js";
import { act } from "./server.js";

/** @typedef {import("./types.js").Breakpoint} Breakpoint */

// In the order of crtmcu_trigger.
const TRIGGERS = ["", "write", "read", "access", "change", "edge", "interrupt", "reset", "I2C",
  "finding"];
const ON_EXECUTE = 0;

const kind = find("break-kind", HTMLSelectElement);
const haveChanged = changeDetector();

/** @type {Breakpoint[]} */
let breakpoints = [];

/** Those on code. */
export const onCode = () => breakpoints.filter((each) => each.trigger === ON_EXECUTE);

/**
 * @param {Breakpoint | undefined} found the one that is there already
 * @param {string} where
 */
export function toggle(found, where) {
  if (found) act("unbreak", String(found.number));
  else act("break", where);
}

/** @param {Breakpoint} breakpoint */
function makeItem({ number, where, address, trigger, condition, enabled }) {
  const place = TRIGGERS[trigger] || `$${hex(address, 4)}`;
  const box = Object.assign(make("input", ""), { type: "checkbox", checked: enabled });
  box.setAttribute("aria-label", `Enable the breakpoint at ${where}`);
  box.addEventListener("change", () => command(`${box.checked ? "enable" : "disable"} ${number}`));
  const name = make("span", "name", where === place ? "" : where);
  const test = Object.assign(make("input", "condition"), {
    value: condition || "", placeholder: "if…", spellcheck: false, title: "Its condition",
  });
  test.addEventListener("change", () => command(`condition ${number} ${test.value}`));
  const remove = make("button", "", "×");
  remove.setAttribute("aria-label", `Remove the breakpoint at ${where}`);
  remove.addEventListener("click", () => act("unbreak", String(number)));
  return make("li", "", box, make("span", "label", place), name, test, remove);
}

/** @param {Breakpoint[]} fresh */
export function show(fresh) {
  breakpoints = fresh;
  // A hit leaves the rows alone, so that a condition which is being typed is not lost.
  if (haveChanged(fresh.map((each) => ({ ...each, hits: 0 }))))
    byId("breakpoints").replaceChildren(...fresh.map(makeItem));
  fresh.forEach(({ number, where, hits }, index) => byId("breakpoints").children[index]
    .setAttribute("title", `Breakpoint ${number}, ${where}. Hits: ${hits}.`));
}

onEnter("break", async (text, input) => {
  if (text && (await command(`${kind.value} ${text}`)).succeeded) input.value = "";
});

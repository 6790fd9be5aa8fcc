// The disassembly, the CPU, stepping and breakpoints.

import { byId, changeDetector, hex, make, onEnter, rove, setText } from "./dom.js";
import { act, request, showError } from "./server.js";
import { choose } from "./tabs.js";

/** @typedef {import("./types.js").Code} Code */

// The listing begins anew when PC comes this near its end.
const BYTES_AHEAD = 12;

const listing = byId("listing");
const linesHaveChanged = changeDetector();
const breakpointsHaveChanged = changeDetector();
const hasMoved = changeDetector();

/** @type {number | null} The listing stays there while the machine runs. At first it is PC's. */
let around = null;
let mustScroll = true;
/** @type {Map<number, HTMLElement>} */
const rows = new Map();
/** @type {Code["breakpoints"]} */
let breakpoints = [];
let hadHalted = false;

export const query = () => (around === null ? "" : `&around=${around}`);

export function build() {
  around = null;
  mustScroll = true;
}

/** @param {number} address */
export function goTo(address) {
  around = address;
  mustScroll = true;
  choose("code");
}

/** @param {number} address */
function toggleBreakpoint(address) {
  const found = breakpoints.find((each) => each.address === address);
  if (found) act("unbreak", String(found.number));
  else act("break", `$${hex(address, 4)}`);
}

/** @param {Code} code */
function showLines(code) {
  const hadFocus = listing.contains(document.activeElement);
  listing.replaceChildren();
  rows.clear();
  let lastSource = null;
  for (const { address, bytes, text, label, source } of code.lines) {
    if (label) listing.append(make("div", "symbol name", `${label}:`));
    const place = source && source !== lastSource ? source.slice(source.lastIndexOf("/") + 1) : "";
    const row = make("button", "line", make("span", "", hex(address, 4)),
      make("span", "", bytes.map((byte) => hex(byte)).join(" ")), make("b", "", text),
      make("span", "name", place));
    row.tabIndex = address === code.around ? 0 : -1;
    row.addEventListener("click", () => toggleBreakpoint(address));
    listing.append(row);
    rows.set(address, row);
    lastSource = source;
    if (hadFocus && address === code.around) row.focus({ preventScroll: true });
  }
}

function showBreakpoints() {
  byId("breakpoints").replaceChildren(...breakpoints.map(({ number, where, address }) => {
    const remove = make("button", "end", "×");
    remove.setAttribute("aria-label", `Remove the breakpoint at ${where}`);
    remove.addEventListener("click", () => act("unbreak", String(number)));
    const place = `$${hex(address, 4)}`;
    return make("li", "", make("span", "label", place),
      make("span", "name", where === place ? "" : where), remove);
  }));
}

/** @type {["pc" | "a" | "x" | "y" | "s", HTMLElement][]} */
const cpu = [];
for (const name of /** @type {const} */ (["pc", "a", "x", "y", "s"])) {
  const value = make("b", "");
  byId("cpu").append(make("span", "", name.toUpperCase(), value));
  cpu.push([name, value]);
}
const flags = [..."NV--DIZC"].map((name) =>
  (name === "-" ? make("span", "bit unused", "·") : make("span", "bit", name)));
byId("flags").append(...flags);

/** @param {Code} code */
function showCpu(code) {
  for (const [name, value] of cpu) setText(value, hex(code[name], name === "pc" ? 4 : 2));
  flags.forEach((flag, index) => flag.classList.toggle("lit", Boolean(code.p & 0x80 >> index)));
  const pending = code.pending ? `, ${code.pending}` : "";
  setText(byId("place"), `${code.symbol || ""}\ncycle ${code.cycles}${pending}`);
}

/**
 * @param {Code} code
 * @param {boolean} isPaused
 */
function follow(code, isPaused) {
  const row = rows.get(code.around);
  if (mustScroll && row && code.around === around) {
    listing.scrollTop = row.offsetTop - listing.clientHeight / 3;
    mustScroll = false;
  }
  if (!hasMoved(isPaused && code.cycles) || !isPaused) return;
  const present = rows.get(code.pc);
  const last = code.lines[code.lines.length - 1];
  if (!present || (code.around !== code.pc && last.address - code.pc < BYTES_AHEAD)) goTo(code.pc);
  else present.scrollIntoView({ block: "nearest" });
}

/** @param {import("./types.js").State} state */
export function show({ code, paused, halt }) {
  if (halt && !hadHalted && !code) choose("code");
  hadHalted = Boolean(halt);
  if (!code) return;
  if (around === null) around = code.around;
  breakpoints = code.breakpoints;
  if (linesHaveChanged(code.lines)) showLines(code);
  if (breakpointsHaveChanged(breakpoints)) showBreakpoints();
  for (const [address, row] of rows) {
    row.classList.toggle("present", paused && address === code.pc);
    row.setAttribute("aria-pressed", String(breakpoints.some((each) => each.address === address)));
  }
  showCpu(code);
  setText(byId("halt"), halt);
  follow(code, paused);
}

for (const button of document.querySelectorAll("button")) {
  const { move } = button.dataset;
  if (!move) continue;
  button.addEventListener("click", () => {
    choose("code");
    act("move", move);
  });
}
onEnter("break", async (text, input) => {
  if (text && await act("break", text)) input.value = "";
});
onEnter("goto", async (text) => {
  try {
    goTo((await (await request(`address?of=${encodeURIComponent(text)}`)).json()).address);
  } catch (error) {
    showError(error);
  }
});
rove(listing, "ArrowUp", "ArrowDown");

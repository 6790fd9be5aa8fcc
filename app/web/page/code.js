// The disassembly, the CPU, the call stack and stepping.

import * as breakpoints from "./breakpoints.js";
import { ask, command } from "./console.js";
import {
  baseName, byId, changeDetector, hex, make, onEnter, onToggle, rove, setText,
} from "./dom.js";
import * as memory from "./memory.js";
import * as notes from "./notes.js";
import { act, request, showError } from "./server.js";
import * as sourceText from "./source_text.js";
import { choose } from "./tabs.js";

/** @typedef {import("./types.js").Code} Code */

// The listing begins anew when PC comes this near its end.
const BYTES_AHEAD = 12;

const listing = byId("listing");
const linesHaveChanged = changeDetector();
const stackMayHaveChanged = changeDetector();
const hasMoved = changeDetector();

/** @type {number | null} The listing stays there while the machine runs. At first it is PC's. */
let around = null;
let mustScroll = true;
/** @type {Map<number, HTMLElement>} */
const rows = new Map();
/** The line that Label is about: the last that was shown, stepped to or given the focus. */
let chosenAddress = 0;
let showsSource = false;
/** @type {string | null} */
let shownPlace = null;
let hadHalted = false;

export const query = () => (around === null ? "" : `&around=${around}`);

export function build() {
  around = null;
  mustScroll = true;
  stackMayHaveChanged(null);
  sourceText.forget();
}

/** @param {number} address */
export function goTo(address) {
  around = chosenAddress = address;
  mustScroll = true;
  choose("code");
}

/** @param {number} address */
const breakpointAt = (address) => breakpoints.onCode().find((each) => each.address === address);

/** @param {Code} code */
function showLines(code) {
  const hadFocus = listing.contains(document.activeElement);
  listing.replaceChildren();
  rows.clear();
  let lastSource = null;
  for (const { address, bytes, text, label, source } of code.lines) {
    const note = notes.noteAt(address);
    for (const name of new Set([label, note.label]))
      if (name) listing.append(make("div", "symbol name", `${name}:`));
    const remark = note.comment ? make("span", "name comment", `; ${note.comment}`)
      : make("span", "name", source && source !== lastSource ? baseName(source) : "");
    remark.title = note.comment;
    const where = `$${hex(address, 4)}`;
    const row = make("button", "line", make("span", "", where),
      make("span", "", bytes.map((byte) => hex(byte)).join(" ")), make("b", "", text), remark);
    row.tabIndex = address === code.around ? 0 : -1;
    row.addEventListener("click", () => breakpoints.toggle(breakpointAt(address), where));
    row.addEventListener("focus", () => { chosenAddress = address; });
    row.addEventListener("contextmenu", (event) => {
      event.preventDefault();
      notes.edit(address);
    });
    listing.append(row);
    rows.set(address, row);
    lastSource = source;
    if (hadFocus && address === code.around) row.focus({ preventScroll: true });
  }
}

/** @param {string} line of `backtrace`, such as "#1  $8003 <main+3> at main.c:12" */
function makeFrame(line) {
  const [, address = "0", rest = ""] = /\$([0-9A-F]{4}) ?(.*)/.exec(line) || [];
  const text = rest.replace(/^<(.*?)>/, "$1").replace(/ at (.*[/\\])?/, " ");
  const frame = make("button", "item", make("span", "label", `$${address}`),
    make("span", "name", text));
  frame.title = line;
  frame.addEventListener("click", () => goTo(parseInt(address, 16)));
  return frame;
}

/** Finding frames replays history, so it is done once for each stop. */
async function showStack() {
  const frames = await ask("backtrace");
  byId("stack").replaceChildren(...frames.succeeded ? frames.text.split("\n").map(makeFrame) : []);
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
  for (const [name, value] of cpu) setText(value, `$${hex(code[name], name === "pc" ? 4 : 2)}`);
  flags.forEach((flag, index) => flag.classList.toggle("lit", Boolean(code.p & 0x80 >> index)));
  const pending = code.pending ? `, ${code.pending}` : "";
  setText(byId("place"), `cycle ${code.cycles}${pending}`);
}

/**
 * @param {Code} code
 * @param {boolean} isPaused
 */
function follow(code, isPaused) {
  const row = rows.get(code.around);
  if (mustScroll && row && code.around === around) {
    listing.scrollTop = row.offsetTop - listing.clientHeight / 3;
    shownPlace = code.lines.find((each) => each.address === around)?.source || null;
    mustScroll = false;
  }
  if (!hasMoved(isPaused && code.cycles) || !isPaused) return;
  chosenAddress = code.pc;
  shownPlace = code.source;
  const present = rows.get(code.pc);
  const last = code.lines[code.lines.length - 1];
  if (!present || (code.around !== code.pc && last.address - code.pc < BYTES_AHEAD)) goTo(code.pc);
  else present.scrollIntoView({ block: "nearest" });
}

/** @param {import("./types.js").State} state */
export async function show({ code, paused, halt }) {
  if (halt && !hadHalted && !code) choose("code");
  hadHalted = Boolean(halt);
  if (!code) return;
  if (around === null) around = chosenAddress = code.around;
  breakpoints.show(code.breakpoints);
  if (linesHaveChanged([code.lines, notes.version()])) showLines(code);
  for (const [address, row] of rows) {
    row.classList.toggle("present", paused && address === code.pc);
    row.setAttribute("aria-pressed", String(Boolean(breakpointAt(address))));
  }
  showCpu(code);
  setText(byId("halt"), halt);
  follow(code, paused);
  if (showsSource) await sourceText.show(shownPlace, paused ? code.source : null);
  byId("when-paused").hidden = !paused;
  if (paused && stackMayHaveChanged([code.cycles, code.changes, notes.version()]))
    await showStack();
}

/** @type {Record<string, string>} The commands for the buttons while the source is shown. */
const MOVES_BY_LINE = { back: "reverse-step", step: "step", next: "next" };

for (const button of document.querySelectorAll("button")) {
  const { move } = button.dataset;
  if (!move) continue;
  button.addEventListener("click", () => {
    choose("code");
    if (move === "reverse") command("reverse-continue");
    else if (showsSource && move in MOVES_BY_LINE) command(MOVES_BY_LINE[move]);
    else act("move", move);
  });
}
onToggle("show-source", (isOn) => {
  showsSource = isOn;
  byId("source-view").hidden = !isOn;
  sourceText.forget();
  hasMoved(null);
  choose("code");
});
byId("note").addEventListener("click", () => {
  choose("code");
  notes.edit(chosenAddress);
});
onEnter("goto", async (text) => {
  try {
    // The listing's addresses are hex, so bare digits are too.
    const of = encodeURIComponent(/^(\d[0-9a-f]{0,3}|[0-9A-F]{4})$/.test(text) ? `$${text}` : text);
    const { address } = await (await request(`address?of=${of}`)).json();
    if (memory.spaceAt(address)?.name === "rom") goTo(address);
    else memory.goTo(address);
  } catch (error) {
    showError(error);
  }
});
rove(listing, "ArrowUp", "ArrowDown");

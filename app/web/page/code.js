// The disassembly, moving about in it, and stepping.

import * as breakpoints from "./breakpoints.js";
import { command } from "./console.js";
import * as cpu from "./cpu.js";
import {
  baseName, byId, changeDetector, find, hex, make, onEnter, onToggle, rove, setText,
} from "./dom.js";
import * as memory from "./memory.js";
import * as notes from "./notes.js";
import { act, actions, request, showError } from "./server.js";
import * as sourceText from "./source_text.js";
import { choose } from "./tabs.js";

/** @typedef {import("./types.js").Code} Code */
/** @typedef {import("./types.js").Line} Line */

// The listing is fetched anew when PC comes this near its end, or the view this near either end.
const BYTES_AHEAD = 12;
const EDGE_PIXELS = 90;

const JSR = 0x20;
const JMP = 0x4C;

const listing = byId("listing");
const linesHaveChanged = changeDetector();
const hasMoved = changeDetector();

/** @type {number | null} The listing stays there while the machine runs. At first it is PC's. */
let around = null;
/** @type {number | null} How far below the top that line is to come. It is null once it has. */
let wantedOffset = null;
let followsSource = true;
/** @type {Map<number, HTMLElement>} */
const rows = new Map();
/** The line that Edit is about: the last that was shown, stepped to or given the focus. */
let chosenAddress = 0;
/** @type {number[]} The lines from which the user went elsewhere. */
let trail = [];
let pc = 0;
let showsSource = false;
/** @type {string | null} */
let shownPlace = null;
let hadHalted = false;

export const query = () => (around === null ? "" : `&around=${around}`);

export function build() {
  around = null;
  trail = [];
  cpu.begin();
  sourceText.forget();
  sourceText.sendOpened();
}

/** @param {number} address */
function bringIntoSight(address) {
  around = chosenAddress = address;
  actions.dispatchEvent(new Event("acted"));
  wantedOffset = listing.clientHeight / 3;
  followsSource = true;
}

/** @param {number} address */
export function goTo(address) {
  if (around !== null && address !== chosenAddress) trail.push(chosenAddress);
  choose("code");
  bringIntoSight(address);
}

/**
 * Shows an instruction in Code, and anything else in Memory.
 * @param {string} place an address or a symbol
 * @param {boolean} isAllRomCode
 */
export async function showPlace(place, isAllRomCode = false) {
  try {
    const { address, isCode } = await (await request(
      `address?of=${encodeURIComponent(place)}${isAllRomCode ? "" : "&classify=1"}`)).json();
    if (isCode || (isAllRomCode && memory.spaceAt(address)?.name === "rom")) goTo(address);
    else memory.goTo(address);
  } catch (error) {
    showError(error);
  }
}

/** @param {number} address */
const breakpointAt = (address) => breakpoints.onCode().find((each) => each.address === address);

/** @param {number} address */
const edit = (address) =>
  notes.edit(address, rows.get(address)?.querySelector("b")?.textContent ?? "");

/**
 * An operand that is an address leads there.
 * @param {Line} line
 * @param {string} text
 */
function makeOperand({ address, bytes: [opcode, low, high = 0], source }, text) {
  if (low === undefined || text.startsWith("#")) return make("span", "number", text);
  const isBranch = (opcode & 0x1F) === 0x10;
  const isJump = isBranch || opcode === JSR || opcode === JMP;
  const target = isBranch ? address + 2 + (low << 24 >> 24) & 0xFFFF : high << 8 | low;
  // Without a debug file, the nearest label in ROM may belong to quite another routine.
  const hasLooseLabel = !source && memory.spaceAt(target)?.name === "rom";
  const link = make("span", isJump ? "link jump" : "link",
    hasLooseLabel ? text.replace(/\w+\+\d+/, () => `$${hex(target, 4)}`) : text);
  link.title = `Show $${hex(target, 4)}`;
  link.addEventListener("click", (event) => {
    event.stopPropagation();
    chosenAddress = address;
    if (isJump) goTo(target);
    else memory.goTo(target);
  });
  return link;
}

/**
 * @param {Line} line
 * @param {string} source "" if it is that of the line before
 */
function makeRow(line, source) {
  const { address, bytes, text } = line;
  const { comment } = notes.noteAt(address);
  const remark = comment ? make("span", "name comment", `; ${comment}`)
    : make("span", "name", baseName(source));
  remark.title = comment;
  const where = `$${hex(address, 4)}`;
  const [, mnemonic, operand] = /^(\S* ?)(.*)/.exec(text) || [];
  const row = make("button", "line", make("span", "", where),
    make("span", "", bytes.map((byte) => hex(byte)).join(" ")),
    make("b", "", mnemonic, makeOperand(line, operand)), remark);
  row.classList.toggle("last", /^(rts|rti|jmp)/.test(text));
  row.addEventListener("click", () => breakpoints.toggle(breakpointAt(address), where));
  row.addEventListener("focus", () => { chosenAddress = address; });
  row.addEventListener("contextmenu", (event) => {
    event.preventDefault();
    edit(address);
  });
  return row;
}

/** @param {Code} code */
function showLines(code) {
  const hadFocus = listing.contains(document.activeElement);
  const { scrollTop } = listing;
  listing.replaceChildren();
  rows.clear();
  let lastSource = null;
  for (const line of code.lines) {
    for (const name of new Set([line.label, notes.noteAt(line.address).label]))
      if (name) listing.append(make("div", "symbol name", `${name}:`));
    const row = makeRow(line, line.source !== lastSource && line.source || "");
    row.tabIndex = line.address === code.around ? 0 : -1;
    listing.append(row);
    rows.set(line.address, row);
    lastSource = line.source;
  }
  listing.scrollTop = scrollTop;
  if (hadFocus) (rows.get(chosenAddress) || rows.get(code.around))?.focus({ preventScroll: true });
}

/** The listing is a window on the ROM, which moves when the view nears one of its ends. */
function extend() {
  const { scrollTop, scrollHeight, clientHeight } = listing;
  if (scrollTop > EDGE_PIXELS && scrollHeight - scrollTop - clientHeight > EDGE_PIXELS) return;
  const top = [...rows].find(([, row]) => row.offsetTop >= scrollTop);
  if (!top || top[0] === around || wantedOffset !== null || !clientHeight) return;
  around = top[0];
  wantedOffset = top[1].offsetTop - scrollTop;
  followsSource = false;
  actions.dispatchEvent(new Event("acted"));
}

/**
 * @param {Code} code
 * @param {boolean} isPaused
 */
function follow(code, isPaused) {
  const row = rows.get(code.around);
  if (wantedOffset !== null && code.around === around) {
    if (row) listing.scrollTop = row.offsetTop - wantedOffset;
    if (followsSource)
      shownPlace = code.lines.find((each) => each.address === around)?.source || null;
    wantedOffset = null;
  }
  if (!hasMoved(isPaused && code.cycles) || !isPaused) return;
  chosenAddress = code.pc;
  shownPlace = code.source;
  const present = rows.get(code.pc);
  const last = code.lines[code.lines.length - 1];
  if (!present || (code.around !== code.pc && last.address - code.pc < BYTES_AHEAD))
    bringIntoSight(code.pc);
  else present.scrollIntoView({ block: "nearest" });
}

/** @param {import("./types.js").State} state */
export async function show({ code, paused, halt }) {
  if (halt && !hadHalted && !code) choose("code");
  hadHalted = Boolean(halt);
  if (!code) return;
  if (around === null) bringIntoSight(code.around);
  pc = code.pc;
  breakpoints.show(code.breakpoints);
  if (linesHaveChanged([code.lines, notes.version()])) showLines(code);
  follow(code, paused);
  for (const [address, row] of rows) {
    row.classList.toggle("present", paused && address === code.pc);
    row.classList.toggle("chosen", address === chosenAddress);
    row.setAttribute("aria-pressed", String(Boolean(breakpointAt(address))));
  }
  find("go-back", HTMLButtonElement).disabled = !trail.length;
  setText(byId("halt"), halt);
  if (showsSource) await sourceText.show(shownPlace, paused ? code.source : null);
  await cpu.show(code, paused, notes.version(), goTo);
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
  edit(chosenAddress);
});
byId("go-back").addEventListener("click", () => bringIntoSight(trail.pop() ?? pc));
byId("go-to-pc").addEventListener("click", () => goTo(pc));
byId("as-code").addEventListener("click", () => goTo(memory.chosenAddress()));
// The listing's addresses are hex, so bare digits are too.
onEnter("goto", (text) =>
  showPlace(/^(\d[0-9a-f]{0,3}|[0-9a-f]{4})$/i.test(text) ? `$${text}` : text, true));
listing.addEventListener("scroll", extend);
rove(listing, "ArrowUp", "ArrowDown");

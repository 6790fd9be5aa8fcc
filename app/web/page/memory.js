// The hex view of RAM, ROM and the parts' memories. Only the rows in sight are in the document.

import { command } from "./console.js";
import { baseName, byId, download, find, hex, make, onEnter, setText } from "./dom.js";
import { showRegister } from "./registers.js";
import { save } from "./saving.js";
import { act, actions, notify, request, showError } from "./server.js";
import { choose, chosen } from "./tabs.js";

/** @typedef {{name: string, base: number, size: number}} Space */

const COLUMNS = 16;
// The chip's registers lie below this.
const FIRST_RAM = 0x80;
const ROW_HEIGHT = 18;
const FETCH_MS = 200;
// While the machine runs, a change stays marked for so many fetches.
const MARK_FETCHES = 5;

const grid = byId("hex");
const select = find("space", HTMLSelectElement);

/** @type {Space[]} */
let spaces = [];
/** @type {Space} */
let space = { name: "", base: 0, size: 0 };
let bytes = new Uint8Array();
let marks = new Uint8Array();
let loadedRom = new Uint8Array();
let stem = "";
let cursor = 0;
/** @type {number | null} The first digit of a byte that is being typed. */
let highDigit = null;
let fetched = { at: -Infinity, seconds: -1 };
let isStale = true;
let drawn = "";

/** @param {string} name */
const read = async (name) => new Uint8Array(
  await (await request(`memory?space=${encodeURIComponent(name)}`)).arrayBuffer());

const isPart = () => space.name.startsWith("part:");
const cursorAddress = () => `$${hex(space.base + cursor, 4)}`;

export const chosenAddress = () => space.base + cursor;

/** @param {number} offset */
const isMarked = (offset) =>
  (space.name === "rom" ? bytes[offset] !== loadedRom[offset] : marks[offset] > 0);

/** @param {number} start */
function makeRow(start) {
  const row = bytes.subarray(start, start + COLUMNS);
  const cells = [...row].map((value, column) => {
    const offset = start + column;
    const isTyped = offset === cursor && highDigit !== null;
    const cell = make("span", "byte", isTyped ? `${hex(highDigit || 0, 1)}_` : hex(value));
    cell.dataset.offset = String(offset);
    cell.classList.toggle("zero", value === 0);
    cell.classList.toggle("changed", isMarked(offset));
    cell.classList.toggle("chosen", offset === cursor);
    return cell;
  });
  const characters = String.fromCharCode(...row).replace(/[^ -~]/g, "·");
  return make("div", "", make("span", "address", `$${hex(space.base + start, 4)}`), ...cells,
    make("span", "characters", characters));
}

function draw() {
  const first = Math.floor(grid.scrollTop / ROW_HEIGHT);
  const start = first * COLUMNS;
  const end = Math.min(start + (Math.ceil(grid.clientHeight / ROW_HEIGHT) + 1) * COLUMNS,
    bytes.length);
  const patches = space.name === "rom" ? bytes.filter((_, at) => isMarked(at)).length : 0;
  setText(byId("patches"), patches ? `${patches} byte${patches > 1 ? "s" : ""} patched` : "");
  byId("unpatch").hidden = !patches;
  const picture = [space.name, start, cursor, highDigit,
    ...[...bytes.subarray(start, end)].map((value, at) => value + 256 * +isMarked(start + at))];
  if (String(picture) === drawn) return;
  drawn = String(picture);
  const rows = [];
  for (let at = start; at < end; at += COLUMNS) rows.push(makeRow(at));
  byId("hex-rows").style.paddingTop = `${first * ROW_HEIGHT}px`;
  byId("hex-rows").replaceChildren(...rows);
  const value = bytes[cursor] || 0;
  setText(byId("byte-value"),
    `${cursorAddress()} = $${hex(value)} = ${value} = %${value.toString(2).padStart(8, "0")}`);
}

/** @param {number} offset */
function moveCursor(offset) {
  cursor = Math.min(Math.max(offset, 0), space.size - 1);
  highDigit = null;
  const top = Math.floor(cursor / COLUMNS) * ROW_HEIGHT;
  grid.scrollTop = Math.min(Math.max(grid.scrollTop, top + ROW_HEIGHT - grid.clientHeight), top);
  setText(byId("writer"), "");
  draw();
}

/** @param {Space} wanted */
function chooseSpace(wanted) {
  space = wanted;
  select.value = space.name;
  bytes = marks = new Uint8Array();
  isStale = true;
  byId("hex-rows").style.height = `${Math.ceil(space.size / COLUMNS) * ROW_HEIGHT}px`;
  setText(byId("save-memory"), space.name === "rom" ? "Download image" : "Download");
  for (const id of ["who", "watch-byte"]) byId(id).hidden = space.name !== "ram";
  byId("rwatch-byte").hidden = isPart();
  byId("as-code").hidden = space.name !== "rom";
  moveCursor(0);
}

/** @param {import("./types.js").Machine} machine */
async function begin(machine) {
  const list = await (await request("spaces")).text();
  loadedRom = await read("loaded");
  spaces = list.trimEnd().split("\n").map((line) => {
    const [base, size, ...name] = line.split(" ");
    return { name: name.join(" "), base: Number(base), size: Number(size) };
  });
  select.replaceChildren(...spaces.map(({ name }) =>
    new Option(name.startsWith("part:") ? name.slice("part:".length) : name.toUpperCase(), name)));
  const [old, oldCursor] = [spaces.find((each) => each.name === space.name), cursor];
  chooseSpace(old || spaces[0]);
  if (old) moveCursor(oldCursor);
  stem = baseName(machine.firmware || machine.chip).replace(/\.[^.]*$/, "");
}

/** @param {import("./types.js").Machine} machine */
export function build(machine) {
  begin(machine).catch(showError);
}

/** @param {number} address */
export const spaceAt = (address) => spaces.find(({ name, base, size }) =>
  !name.startsWith("part:") && address >= base && address < base + size);

/** @param {number} address of the CPU's */
export function goTo(address) {
  const found = spaceAt(address);
  if (!found) {
    if (address < FIRST_RAM) showRegister(address);
    else notify(`$${hex(address, 4)} is in neither RAM nor ROM.`);
    return;
  }
  choose("memory");
  if (found !== space) chooseSpace(found);
  grid.scrollTop = (Math.floor((address - found.base) / COLUMNS) - 3) * ROW_HEIGHT;
  moveCursor(address - found.base);
  grid.focus();
}

/** @param {import("./types.js").State} state */
export async function show({ seconds, paused }) {
  if (chosen() !== "memory" || !space.name) return;
  const hasRun = seconds !== fetched.seconds;
  if (!isStale && (!hasRun || performance.now() - fetched.at < FETCH_MS)) return;
  isStale = false;
  fetched = { at: performance.now(), seconds };
  const asked = space;
  const fresh = await read(asked.name);
  if (asked !== space) return;
  const fading = !hasRun ? 0 : paused ? MARK_FETCHES : 1;
  marks = fresh.map((value, at) => (at < bytes.length && value !== bytes[at] ? MARK_FETCHES
    : Math.max((marks[at] || 0) - fading, 0)));
  bytes = fresh;
  draw();
}

/** @param {number} digit */
function type(digit) {
  if (highDigit === null) {
    highDigit = digit;
    draw();
    return;
  }
  const value = highDigit * 16 + digit;
  act(`byte?space=${encodeURIComponent(space.name)}&offset=${cursor}&value=${value}`);
  moveCursor(cursor + 1);
}

grid.addEventListener("keydown", (event) => {
  const page = Math.floor(grid.clientHeight / ROW_HEIGHT) * COLUMNS;
  /** @type {Record<string, number>} */
  const moves = {
    ArrowLeft: -1, ArrowRight: 1, ArrowUp: -COLUMNS, ArrowDown: COLUMNS, PageUp: -page,
    PageDown: page, Home: -Infinity, End: Infinity, Backspace: 0,
  };
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key in moves) moveCursor(cursor + moves[event.key]);
  else if (/^[0-9a-f]$/i.test(event.key)) type(parseInt(event.key, 16));
  else return;
  event.preventDefault();
});
grid.addEventListener("mousedown", ({ target }) => {
  if (target instanceof HTMLElement && target.dataset.offset) {
    const offset = Number(target.dataset.offset);
    grid.focus();
    moveCursor(offset);
  }
});
grid.addEventListener("scroll", draw);
new ResizeObserver(draw).observe(grid);
actions.addEventListener("acted", () => { isStale = true; });
select.addEventListener("change", () => chooseSpace(spaces[select.selectedIndex]));
onEnter("seek", async (text) => {
  try {
    // The view's addresses are hex, so bare digits are too.
    const of = encodeURIComponent(/^[0-9a-f]{1,4}$/i.test(text) ? `$${text}` : text);
    const { address } = await (await request(`address?of=${of}`)).json();
    if (isPart()) moveCursor(address);
    else goTo(address);
    grid.focus();
  } catch (error) {
    showError(error);
  }
});
byId("who").addEventListener("click", async () =>
  setText(byId("writer"), (await command(`who ${cursorAddress()}`)).text));
for (const verb of ["watch", "rwatch"])
  byId(`${verb}-byte`).addEventListener("click", async () =>
    setText(byId("writer"), (await command(`${verb} ${cursorAddress()}`)).text));
byId("unpatch").addEventListener("click", () => act("unpatch"));
byId("save-memory").addEventListener("click", async () => {
  try {
    if (space.name === "rom") await save("firmware");
    else download(`${stem}-${space.name.replace("part:", "")}.bin`, await read(space.name));
  } catch (error) {
    showError(error);
  }
});

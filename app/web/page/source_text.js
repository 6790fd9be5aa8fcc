// The source file that the CPU, or the chosen address, is in.

import * as breakpoints from "./breakpoints.js";
import { baseName, byId, changeDetector, make, onTextFiles, rove, setText } from "./dom.js";
import { Refusal, request, showError } from "./server.js";

const MAX_LINES = 20000;

const pane = byId("source-lines");
const placeHasChanged = changeDetector();

/** @type {Map<string, string>} Files that the user has opened, by their names without folders. */
const opened = new Map();
/** @type {string | null} */
let shownFile = null;
/** @type {HTMLElement[]} */
let rows = [];

export function forget() {
  shownFile = null;
  placeHasChanged(null);
}

/** @param {string | null} place such as "main.c:12" */
function split(place) {
  const [, file = "", line = "0"] = /^(.*):(\d+)$/.exec(place || "") || [];
  return { file, line: Number(line) };
}

/**
 * @param {string} file
 * @param {number} line
 */
const breakpointAt = (file, line) =>
  breakpoints.onCode().find((each) => each.source === `${file}:${line}`);

/** @param {string} file */
async function textOf(file) {
  try {
    return opened.get(baseName(file)) ??
      await (await request(`source?file=${encodeURIComponent(file)}`)).text();
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}

/** @param {string} file */
async function showFile(file) {
  const text = file ? await textOf(file) : null;
  rows = (text === null ? [] : text.split(/\r?\n/, MAX_LINES)).map((content, index) => {
    const row = make("button", "line", make("span", "", String(index + 1)), make("b", "", content));
    row.tabIndex = -1;
    row.addEventListener("click", () =>
      breakpoints.toggle(breakpointAt(file, index + 1), `${file}:${index + 1}`));
    return row;
  });
  pane.replaceChildren(...rows);
  if (text === null)
    pane.append(make("p", "hint", file ? `${file} was not found. Drop it on the page.`
      : "This code has no source line. Lines come from the debug file of ld65 --dbgfile."));
  setText(byId("source-name"), file);
  shownFile = file;
}

/**
 * @param {string | null} place the line to bring into sight
 * @param {string | null} presentPlace the line at which the CPU is paused
 */
export async function show(place, presentPlace) {
  const { file, line } = split(place);
  if (file !== shownFile) await showFile(file);
  const present = split(presentPlace);
  const stops = new Set(breakpoints.onCode().map((each) => each.source));
  rows.forEach((row, index) => {
    row.classList.toggle("present", present.file === file && present.line === index + 1);
    const pressed = String(stops.has(`${file}:${index + 1}`));
    if (row.getAttribute("aria-pressed") !== pressed) row.setAttribute("aria-pressed", pressed);
  });
  const row = rows[line - 1];
  if (!placeHasChanged(place) || !row) return;
  row.tabIndex = 0;
  const top = row.offsetTop - pane.scrollTop;
  if (top < 0 || top > pane.clientHeight - 3 * row.offsetHeight)
    pane.scrollTop = row.offsetTop - pane.clientHeight / 3;
}

/** The debugger takes the types of C's locals from them. Each new machine needs them again. */
export function sendOpened() {
  const body = [...opened].map(([name, text]) => `${name}\0${text}\0`).join("");
  if (body) request("sources", body).catch(showError);
}

/**
 * @param {string} name
 * @param {string} text
 */
export function add(name, text) {
  opened.set(name, text);
  sendOpened();
  forget();
}

onTextFiles("open-source", add);
rove(pane, "ArrowUp", "ArrowDown");

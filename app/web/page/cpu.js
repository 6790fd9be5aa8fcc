// The pane beside the code: the CPU's registers, the call stack, variables and watched expressions.

import { ask, command, offer } from "./console.js";
import { byId, changeDetector, hex, make, onEnter, setText } from "./dom.js";
import { notify } from "./server.js";

/** @typedef {import("./types.js").Code} Code */

const WATCH_MS = 400;

const stackMayHaveChanged = changeDetector();

/** @type {Map<string, HTMLElement>} The place of each expression's value. */
const watches = new Map();
let watchedAt = -Infinity;

const registers = /** @type {const} */ (["pc", "a", "x", "y", "s"]).map((name) => {
  const value = make("b", "");
  const button = make("button", "", name.toUpperCase(), value);
  button.title = `Change ${name.toUpperCase()}`;
  button.addEventListener("click", () => offer(`set ${name === "s" ? "sp" : name} = $`));
  byId("cpu").append(button);
  return { name, value };
});

const flags = [..."NV--DIZC"].map((name) => {
  if (name === "-") return make("span", "bit unused", "·");
  const flag = make("button", "bit", name);
  flag.title = `Toggle ${name}`;
  flag.addEventListener("click", () =>
    command(`set p.${name.toLowerCase()} = ${Number(!flag.classList.contains("lit"))}`));
  return flag;
});
byId("flags").append(...flags);

/** For each new machine. The names of a debug file that is for another image would mislead. */
export async function begin() {
  stackMayHaveChanged(null);
  const { text } = await ask("info symbols");
  const mismatch = text.startsWith("Warning:") ? text.split("\n")[0] : "";
  setText(byId("mismatch"), mismatch);
  if (mismatch) notify(mismatch, "warning");
}

/** Those of the chosen frame. A frame that is not in C has none. */
async function showVariables() {
  const answers = [await ask("info args"), await ask("info locals")];
  const rows = answers.filter((each) => each.succeeded).flatMap(({ text }) => text.split("\n"))
    .flatMap((line) => {
      const [, name, value] = /^(\w+) = (.*)/.exec(line) || [];
      if (!name) return [];
      const row = make("li", "", make("span", "label", name), make("span", "name", value));
      row.title = line;
      return [row];
    });
  byId("variables").replaceChildren(...rows);
}

/**
 * @param {string} line of `backtrace`, such as "#1  $8003 <main+3> at main.c:12"
 * @param {number} index
 * @param {(address: number) => void} goTo
 */
function makeFrame(line, index, goTo) {
  const [, address = "0", rest = ""] = /\$([0-9A-F]{4}) ?(.*)/.exec(line) || [];
  const text = rest.replace(/^<(.*?)>/, "$1").replace(/ at (.*[/\\])?/, " ")
    .replace(/ \(\w+=.*\)/, "");
  const frame = make("button", "item", make("span", "label", `$${address}`),
    make("span", "name", text));
  frame.title = line;
  frame.setAttribute("aria-current", String(index === 0));
  frame.addEventListener("click", async () => {
    for (const each of byId("stack").children)
      each.setAttribute("aria-current", String(each === frame));
    goTo(parseInt(address, 16));
    await ask(`frame ${index}`);
    await Promise.all([showVariables(), showWatches()]);
  });
  return frame;
}

/**
 * Finding frames replays history, so it is done once for each stop.
 * @param {(address: number) => void} goTo
 */
async function showStack(goTo) {
  const frames = await ask("backtrace");
  const lines = frames.text.split("\n").filter((line) => line.startsWith("#"));
  byId("stack").replaceChildren(...lines.map((line, index) => makeFrame(line, index, goTo)));
  await ask("frame 0");
  await showVariables();
}

async function showWatches() {
  watchedAt = performance.now();
  for (const [expression, place] of watches) {
    const { succeeded, text } = await ask(`print ${expression}`);
    setText(place, succeeded ? text.replace(/^.*? = /, "") : "–");
    place.title = text;
  }
}

/**
 * @param {Code} code
 * @param {boolean} isPaused
 * @param {number} notesVersion
 * @param {(address: number) => void} goTo shows a frame's code
 */
export async function show(code, isPaused, notesVersion, goTo) {
  for (const { name, value } of registers)
    setText(value, `$${hex(code[name], name === "pc" ? 4 : 2)}`);
  flags.forEach((flag, index) => flag.classList.toggle("lit", Boolean(code.p & 0x80 >> index)));
  setText(byId("place"), `cycle ${code.cycles}${code.pending ? `, ${code.pending}` : ""}`);
  byId("when-paused").hidden = !isPaused;
  byId("variables").hidden = !isPaused;
  if (isPaused && stackMayHaveChanged([code.cycles, code.changes, notesVersion])) {
    await showStack(goTo);
    await showWatches();
  } else if (!isPaused && performance.now() - watchedAt > WATCH_MS) {
    await showWatches();
  }
}

onEnter("expression", async (text, input) => {
  if (!text || watches.has(text) || !(await command(`print ${text}`)).succeeded) return;
  input.value = "";
  const value = make("span", "name");
  const remove = make("button", "", "×");
  const row = make("li", "", make("span", "label", text), value, remove);
  remove.setAttribute("aria-label", `Stop showing ${text}`);
  remove.addEventListener("click", () => {
    watches.delete(text);
    row.remove();
  });
  watches.set(text, value);
  byId("watches").append(row);
  await showWatches();
});

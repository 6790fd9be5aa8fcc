// The dividers between panes, the small tube, and folding the analyser away. A size is a variable
// of the style sheet.

import { byId } from "./dom.js";
import { actions } from "./server.js";
import { chosen } from "./tabs.js";

const KEY_STEP = 24;
const SMALL_TUBE = 360;
// A tube this narrow leaves room for the console under it.
const NARROW = 440;
const LOW_WINDOW = 820;

/**
 * @typedef {object} Divider
 * @property {string} pane the selector of what it sizes
 * @property {boolean} isWidth
 * @property {1 | -1} sign 1 if the pane lies to its left
 * @property {number} min in pixels
 */

/** @type {Record<string, Divider>} By the name of the variable. */
const DIVIDERS = {
  "monitor-width": { pane: ".monitor", isWidth: true, sign: 1, min: 300 },
  "analyser-height": { pane: ".analyser", isWidth: false, sign: -1, min: 40 },
  "aside-width": { pane: ".debugger aside", isWidth: true, sign: -1, min: 200 },
  "console-height": { pane: "#console", isWidth: false, sign: -1, min: 28 },
};

/**
 * @param {string} name
 * @param {number | null} size null for the usual one
 */
function resize(name, size) {
  if (size === null) document.body.style.removeProperty(`--${name}`);
  else document.body.style.setProperty(`--${name}`, `${Math.max(size, DIVIDERS[name].min)}px`);
  if (name !== "monitor-width") return;
  const isSmall = size !== null && size < NARROW;
  document.body.classList.toggle("small-tube", isSmall);
  byId("small-tube").setAttribute("aria-pressed", String(isSmall));
  const home = isSmall ? document.querySelector(".column") : byId("code");
  if (home && byId("console").parentElement !== home) home.append(byId("console"));
  byId("console-log").scrollTop = byId("console-log").scrollHeight;
}

for (const [name, { pane, isWidth, sign }] of Object.entries(DIVIDERS)) {
  const divider = byId(name);
  const size = () => {
    const box = (document.querySelector(pane) || divider).getBoundingClientRect();
    return isWidth ? box.width : box.height;
  };
  let origin = 0;
  /** @param {PointerEvent} event */
  const position = (event) => sign * (isWidth ? event.clientX : event.clientY);
  divider.addEventListener("pointerdown", (event) => {
    divider.setPointerCapture(event.pointerId);
    origin = position(event) - size();
    event.preventDefault();
  });
  divider.addEventListener("pointermove", (event) => {
    if (divider.hasPointerCapture(event.pointerId)) resize(name, position(event) - origin);
  });
  divider.addEventListener("dblclick", () => resize(name, null));
  divider.addEventListener("keydown", (event) => {
    const index = (isWidth ? ["ArrowLeft", "ArrowRight"] : ["ArrowUp", "ArrowDown"])
      .indexOf(event.key);
    if (index < 0) return;
    event.preventDefault();
    resize(name, size() + sign * (index ? KEY_STEP : -KEY_STEP));
  });
}

byId("small-tube").addEventListener("click", () =>
  resize("monitor-width", document.body.classList.contains("small-tube") ? null : SMALL_TUBE));

/** The tabs under which the analyser is folded. In a low window, these need the room. */
const foldedUnder = new Set(innerHeight < LOW_WINDOW ? ["code", "memory", "report"] : []);

function showFold() {
  const isFolded = foldedUnder.has(chosen());
  document.body.classList.toggle("folded", isFolded);
  byId("fold").setAttribute("aria-expanded", String(!isFolded));
}

byId("fold").addEventListener("click", () => {
  if (!foldedUnder.delete(chosen())) foldedUnder.add(chosen());
  showFold();
});
actions.addEventListener("acted", showFold);
showFold();

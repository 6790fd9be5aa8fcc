// The front keys, the LED, the power switch, and a lamp for each of the board's other lines.

import { buttonFor, byId, make, sleep } from "./dom.js";
import { act } from "./server.js";

// A click can be over before firmware has debounced it.
const SHORTEST_PRESS_MS = 120;

// These are for keys that are only numbered, or whose initial presses another button.
const SPARE_LETTERS = "ghjkqwe";

/** @type {Map<Element, {ladder: string, name: string, isButton: boolean}>} */
const keys = new Map();
/** @type {Map<string, HTMLElement>} */
const lamps = new Map();
/** @type {Map<string, HTMLElement>} */
const switches = new Map();

let hasPower = true;
let lastChange = Promise.resolve();

/**
 * @param {Element} button
 * @param {boolean} isHeld
 */
function hold(button, isHeld) {
  const key = keys.get(button);
  if (!key || button.classList.contains("held") === isHeld) return;
  button.classList.toggle("held", isHeld);
  const held = [...keys]
    .filter(([each, { ladder }]) => ladder === key.ladder && each.classList.contains("held"))
    .map(([, { name }]) => name);
  const value = key.isButton ? (isHeld ? "pressed" : "released") : held.join("+") || "none";
  lastChange = lastChange.then(async () => {
    await act("/input", `${key.ladder}=${value}`);
    await sleep(SHORTEST_PRESS_MS);
  });
}

/**
 * @param {string} ladder the part's name
 * @param {string} name
 * @param {boolean} isButton whether the part is a push-button on a pin of its own
 */
function makeKey(ladder, name, isButton) {
  const button = make("button", "", name);
  const letters = /^key[\d_]/.test(name) ? SPARE_LETTERS : name[0].toLowerCase() + SPARE_LETTERS;
  const letter = [...letters].find(
    (each) => /[a-z]/.test(each) && !document.querySelector(`[data-key="${each}"]`));
  if (letter) button.dataset.key = letter;
  keys.set(button, { ladder, name, isButton });
  button.addEventListener("pointerdown", (event) => {
    button.setPointerCapture(event.pointerId);
    hold(button, true);
  });
  for (const type of ["pointerup", "pointercancel", "blur"])
    button.addEventListener(type, () => hold(button, false));
  // That of assistive technology, which comes with no press or release.
  button.addEventListener("click", (event) => {
    if (event.detail) return;
    hold(button, true);
    hold(button, false);
  });
  return button;
}

/** @param {string} name */
function makeSwitch(name) {
  const button = make("button", "", name);
  const isOn = () => button.getAttribute("aria-pressed") === "true";
  button.addEventListener("click", () => act("/input", `${name}=${isOn() ? "off" : "on"}`));
  switches.set(name, button);
  return button;
}

/** @param {string} text "5.1k" */
const ohms = (text) => parseFloat(text) * (/k/i.test(text) ? 1e3 : /M/.test(text) ? 1e6 : 1);

/** @param {import("./types.js").Machine} machine */
export function build(machine) {
  keys.clear();
  lamps.clear();
  switches.clear();
  byId("keys").replaceChildren();
  byId("lines").replaceChildren();
  for (const part of machine.parts) {
    for (const key of part.keys.sort((a, b) => ohms(a.ohms) - ohms(b.ohms)))
      byId("keys").append(makeKey(part.name, key.name, false));
    if (part.kind === "button") byId("keys").append(makeKey(part.name, part.name, true));
    if (part.kind === "switch") byId("keys").append(makeSwitch(part.name));
    if (part.kind !== "line") continue;
    const isLed = part.name.toLowerCase() === "led";
    // Exploring names a line after its pin if it does not know what the line is for.
    const title = part.name.replace(/^out_(\w+)$/, (_, pin) => pin.toUpperCase());
    const lamp = isLed ? byId("led") : byId("lines").appendChild(make("span", "lamp", title));
    lamp.title = `${part.name}, on ${part.pins.pin}`;
    lamp.setAttribute("role", "img");
    lamps.set(part.name, lamp);
  }
  byId("led").hidden = ![...lamps.values()].includes(byId("led"));
}

/** @param {import("./types.js").State} state */
export function show(state) {
  hasPower = state.tube.power;
  byId("power").setAttribute("aria-pressed", String(hasPower));
  for (const [name, button] of switches) {
    button.setAttribute("aria-pressed", String(Boolean(state.lines[name])));
    button.classList.toggle("held", Boolean(state.lines[name]));
  }
  for (const [name, lamp] of lamps) {
    lamp.classList.toggle("lit", state.lines[name]);
    lamp.setAttribute("aria-label", `${name} ${state.lines[name] ? "on" : "off"}`);
  }
}

/** @param {KeyboardEvent} event */
function hearKey(event) {
  const button = event.key === " " || event.key === "Enter" ? event.target : buttonFor(event);
  if (!(button instanceof Element) || !keys.has(button)) return;
  event.preventDefault();
  hold(button, event.type === "keydown");
}

document.addEventListener("keydown", hearKey);
document.addEventListener("keyup", hearKey);
window.addEventListener("blur", () => keys.forEach((_, button) => hold(button, false)));
window.addEventListener("pagehide", () => {
  for (const [button, { ladder, isButton }] of keys)
    if (button.classList.contains("held"))
      navigator.sendBeacon("/input", `${ladder}=${isButton ? "released" : "none"}`);
});
byId("power").addEventListener("click", () => act("/input", hasPower ? "VDD=0V" : "VDD=5V"));

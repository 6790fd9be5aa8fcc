// The package, with each pin's state. Pressing a pin puts the analyser on it, or takes it off.

import { byId, make, rove, setText } from "./dom.js";
import { act } from "./server.js";

/** @typedef {import("./types.js").Pin} Pin */

/** @type {{pin: Pin, button: HTMLElement, reading: HTMLElement}[]} in the machine's order */
let legs = [];
/** @type {string[]} */
let probes = [];

// The names that a pin has only in a programmer.
const PROGRAMMING = /^(A\d+|DB\d|MODE\d|CE|OE|PGM|VPP)$/;

/**
 * @param {Pin} pin
 * @param {string} name
 */
export const answersTo = (pin, name) =>
  [pin.name, ...pin.others.split(" ")].includes(name.replace("/", ""));

/** @param {Pin} pin */
function toggleProbe(pin) {
  const others = probes.filter((name) => !answersTo(pin, name));
  act("probes", (others.length < probes.length ? others : [...probes, pin.name]).join(" "));
}

/**
 * @param {Pin} pin
 * @param {import("./types.js").Part[]} parts
 */
function makeLeg(pin, parts) {
  const wired = parts.filter((part) => Object.values(part.pins).includes(pin.name))
    .map((part) => part.name).join(", ");
  const alias = pin.others.split(" ").find((name) => !PROGRAMMING.test(name)) || "";
  const reading = make("span", "reading");
  const button = make("button", "pin", make("span", "leg", String(pin.number)),
    make("b", "", pin.name), reading, make("span", "name", wired ? make("i", "", wired) : alias));
  button.title = `${pin.name} ${pin.others}\n${wired ? `To ${wired}. ` : ""}Press to probe it.`;
  button.tabIndex = pin.number === 1 ? 0 : -1;
  button.addEventListener("click", () => toggleProbe(pin));
  return { pin, button, reading };
}

/** @param {import("./types.js").Machine} machine */
export function build(machine) {
  legs = machine.pins.map((pin) => makeLeg(pin, machine.parts));
  const count = Math.max(...machine.pins.map((pin) => pin.number));
  const places = Array.from({ length: count }, (_, index) => {
    const leg = legs.find(({ pin }) => pin.number === index + 1);
    if (leg) return leg.button;
    const unused = make("div", "pin", make("span", "leg", String(index + 1)), make("b", "", "NC"));
    unused.dataset.state = "floating";
    return unused;
  });
  byId("package").replaceChildren(
    make("div", "side", ...places.slice(0, count / 2)),
    make("div", "body", machine.title),
    make("div", "side", ...places.slice(count / 2).reverse()));
}

/** @param {number} hertz */
const frequency = (hertz) =>
  (hertz < 1e3 ? `${hertz.toPrecision(3)} Hz` : hertz < 1e6
    ? `${(hertz / 1e3).toPrecision(3)} kHz` : `${(hertz / 1e6).toPrecision(3)} MHz`);

/**
 * @param {string} name
 * @param {import("./types.js").PinState} pin
 * @returns {[string, string]} its kind of state, and the words for it
 */
function describe(name, pin) {
  // The model has these for their places on the package alone.
  if (name === "GND") return ["low", "ground"];
  if (name === "NC") return ["floating", ""];
  if (name.startsWith("OSC")) return ["floating", "crystal"];
  const duty = (100 * pin.duty).toFixed(pin.duty < 0.095 || pin.duty > 0.99 ? 1 : 0);
  if (pin.hertz && pin.steady) return ["pulsing", `${frequency(pin.hertz)} ${duty}%`];
  if (pin.hertz) return ["pulsing", "active"];
  if (pin.drive === "voltage") return ["voltage", `${pin.volts.toFixed(2)} V`];
  if (pin.drive === "none") return ["floating", "floating"];
  return [pin.level ? "high" : "low", pin.drive.replace("pull-", "pulled ")];
}

/** @param {import("./types.js").State} state */
export function show(state) {
  probes = state.analyser.probes;
  (state.pins || []).forEach((pinState, index) => {
    const { pin, button, reading } = legs[index];
    const [kind, words] = describe(pin.name, pinState);
    button.dataset.state = kind;
    button.setAttribute("aria-pressed", String(probes.some((name) => answersTo(pin, name))));
    setText(reading, words);
  });
}

rove(byId("package"), "ArrowUp", "ArrowDown");

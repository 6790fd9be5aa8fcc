// The logic analyser's controls, and what it looks at. Times are in nanoseconds.

import { parseCapture, toVcd } from "./capture.js";
import { byId, changeDetector, find, make, onEnter } from "./dom.js";
import { decode, describe } from "./i2c.js";
import { answersTo } from "./pins.js";
import { act, request } from "./server.js";
import { GUTTER, drawWaves } from "./waves.js";

const FETCH_MS = 200;
const MIN_SPAN = 200;
const MAX_SPAN = 1e12;
const ROLLING_SPAN = 5e7;

const canvas = find("waves", HTMLCanvasElement);
const follow = find("follow", HTMLSelectElement);
const probesHaveChanged = changeDetector();
const contentHasChanged = changeDetector();
const captionHasChanged = changeDetector();

/** @type {import("./types.js").Machine} */
let machine;
/** @type {import("./capture.js").Capture} */
let capture = { now: 0, channels: [] };
/** @type {import("./waves.js").Bus[]} */
let buses = [];
let view = { from: 0, span: ROLLING_SPAN };
let fetchedAt = -Infinity;

/** @param {import("./types.js").Machine} fresh */
export function build(fresh) {
  machine = fresh;
  probesHaveChanged(null);
}

/** The connector's and the board's, and the first two channels if they belong to neither. */
function decodeBuses() {
  /** @param {string} name */
  const channelOn = (name) => capture.channels.find((channel) =>
    machine.pins.some((pin) => pin.name === name && answersTo(pin, channel.name)));
  const pairs = [machine.connector, ...machine.parts.map(({ pins }) => [pins.scl, pins.sda])]
    .map((names) => names.map(channelOn));
  const firstTwo = capture.channels.slice(0, 2);
  if (!pairs.flat().some((each) => each && firstTwo.includes(each))) pairs.push(firstTwo);
  buses = [];
  pairs.forEach(([scl, sda], index) => {
    if (!scl || !sda || buses.some((bus) => bus.sda === sda)) return;
    const transfers = decode(scl, sda);
    if (transfers.length || pairs[index] !== firstTwo)
      buses.push({ scl, sda, transfers, isConnector: index === 0 });
  });
}

const allTransfers = () => buses
  .flatMap((bus) => bus.transfers.map((transfer) => ({ bus, ...transfer })))
  .sort((a, b) => a.from - b.from);

/** The transfer on show that is nearest the middle. */
function showCaption() {
  const middle = view.from + view.span / 2;
  /** @param {{from: number, to: number}} each */
  const distance = ({ from, to }) => Math.max(from - middle, middle - to, 0);
  const [nearest] = allTransfers().filter((each) => distance(each) < view.span / 2)
    .sort((a, b) => distance(a) - distance(b));
  const { meaning, bytes } = nearest ? describe(nearest, nearest.bus.isConnector)
    : { meaning: "", bytes: "Scroll to zoom, drag to pan." };
  if (captionHasChanged([meaning, bytes]))
    byId("decoded").replaceChildren(make("b", "", meaning), meaning ? " · " : "", bytes);
}

/** @param {{from: number, to: number}} transfer */
function frame({ from, to }) {
  const span = Math.max((to - from) * 1.08, MIN_SPAN);
  view = { from: (from + to - span) / 2, span };
}

function draw() {
  const bus = buses.find((each) => each.transfers.length);
  if (follow.value === "transfers" && bus) frame(bus.transfers[bus.transfers.length - 1]);
  else if (follow.value !== "hold") view.from = capture.now - view.span;
  drawWaves(canvas, capture, buses, view);
  showCaption();
}

/** @param {import("./types.js").State} state */
export async function show({ analyser, seconds }) {
  const isNew = probesHaveChanged(analyser.probes);
  if (isNew) find("probes", HTMLInputElement).value = analyser.probes.join(" ");
  if (isNew && follow.value === "hold") follow.value = "transfers";
  if (!isNew && (follow.value === "hold" || performance.now() - fetchedAt < FETCH_MS)) return;
  if (!contentHasChanged([analyser.version, seconds]) && !isNew) return;
  fetchedAt = performance.now();
  capture = parseCapture(await (await request("edges")).arrayBuffer(), analyser.probes);
  decodeBuses();
  draw();
}

/**
 * @param {number} factor
 * @param {number} place that stays still, from 0 to 1
 */
function zoom(factor, place = 0.5) {
  const span = Math.min(Math.max(view.span * factor, MIN_SPAN), MAX_SPAN);
  view = { from: view.from + (view.span - span) * place, span };
  if (follow.value === "transfers") follow.value = "hold";
  draw();
}

/** @param {number} screens */
function pan(screens) {
  const from = view.from + view.span * screens;
  view.from = Math.min(Math.max(from, -view.span / 2), capture.now - view.span / 2);
  follow.value = "hold";
  draw();
}

/** @param {boolean} isLater */
function skip(isLater) {
  const middle = view.from + view.span / 2;
  const transfers = allTransfers();
  const next = isLater ? transfers.find((each) => each.from > middle)
    : transfers.reverse().find((each) => each.to < middle);
  if (!next) return;
  follow.value = "hold";
  frame(next);
  draw();
}

function download() {
  const href = URL.createObjectURL(new Blob([toVcd(capture)], { type: "text/plain" }));
  Object.assign(make("a", ""), { href, download: `${machine.chip}.vcd` }).click();
  URL.revokeObjectURL(href);
}

/** @type {[id: string, keys: string[], action: () => void][]} */
const commands = [
  ["zoom-in", ["ArrowUp", "+", "="], () => zoom(1 / 2)],
  ["zoom-out", ["ArrowDown", "-"], () => zoom(2)],
  ["earlier", ["PageUp"], () => skip(false)],
  ["later", ["PageDown"], () => skip(true)],
  ["", ["ArrowLeft"], () => pan(-0.2)],
  ["", ["ArrowRight"], () => pan(0.2)],
  ["vcd", [], download],
];
for (const [id, keys, action] of commands) {
  if (id) byId(id).addEventListener("click", action);
  canvas.addEventListener("keydown", (event) => {
    if (!keys.includes(event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}

const plotWidth = () => canvas.clientWidth - GUTTER;

canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(event.deltaX / plotWidth());
  else zoom(2 ** (event.deltaY / 240), Math.max(0, event.offsetX - GUTTER) / plotWidth());
});
canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
canvas.addEventListener("pointermove", (event) => {
  if (event.buttons && event.movementX) pan(-event.movementX / plotWidth());
});
follow.addEventListener("change", () => {
  if (follow.value === "present") view.span = ROLLING_SPAN;
  draw();
});
onEnter("probes", (text) => act("probes", text));
new ResizeObserver(draw).observe(canvas);

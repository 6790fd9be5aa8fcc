// The logic analyser's controls, and what it looks at. Times are in nanoseconds.

import { edgesBy, levelAfter, parseCapture, toVcd } from "./capture.js";
import * as cursors from "./cursors.js";
import { byId, changeDetector, download, find, make, onEnter, onToggle } from "./dom.js";
import { decode } from "./i2c.js";
import { decodeMessages, describe } from "./meanings.js";
import { answersTo } from "./pins.js";
import { act, request } from "./server.js";
import { hasAddress, showList } from "./transfers.js";
import { GUTTER, drawWaves } from "./waves.js";

const FETCH_MS = 200;
const MIN_SPAN = 200;
const MAX_SPAN = 1e12;
const ROLLING_SPAN = 5e7;
const SNAP_PIXELS = 6;

const canvas = find("waves", HTMLCanvasElement);
const follow = find("follow", HTMLSelectElement);
const triggerAddress = find("trigger-address", HTMLInputElement);
const probesHaveChanged = changeDetector();
const contentHasChanged = changeDetector();
const captionHasChanged = changeDetector();

/** @type {import("./types.js").Machine} */
let machine;
/** @type {import("./capture.js").Capture} */
let capture = { now: 0, channels: [], polls: [] };
/** @type {import("./waves.js").Bus[]} */
let buses = [];
let view = { from: 0, span: ROLLING_SPAN };
let fetchedAt = -Infinity;
let presentTime = 0;
let isPaused = false;
let armedAt = 0;
/** @type {number | null} */
let triggeredAt = null;

/** @param {import("./types.js").Machine} fresh */
export function build(fresh) {
  machine = fresh;
  probesHaveChanged(null);
  armedAt = 0;
  triggeredAt = null;
  cursors.clear();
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
    const parts = machine.parts.filter(({ pins }) => channelOn(pins.sda) === sda);
    if (transfers.length || pairs[index] !== firstTwo)
      buses.push({ scl, sda, transfers, parts, isConnector: index === 0 });
  });
}

const allTransfers = () => buses
  .flatMap((bus) => bus.transfers.map((transfer) => ({ bus, ...transfer })))
  .sort((a, b) => a.from - b.from);

/** @param {import("./transfers.js").Listed} transfer */
const isPoll = ({ bus, from, to }) =>
  bus.isConnector && capture.polls.some((poll) => to > poll.from && from < poll.to);

// A trigger's choice is "address", or the level that an edge leads to and the channel's name.
const isArmed = () => !["transfers", "present", "hold"].includes(follow.value);

/** @param {string[]} probes */
function offerTriggers(probes) {
  const chosen = follow.value;
  byId("triggers").replaceChildren(new Option("I2C address", "address"), ...probes.flatMap((name) =>
    [new Option(`${name} rising`, `1${name}`), new Option(`${name} falling`, `0${name}`)]));
  follow.value = chosen;
  if (!follow.value || chosen === "hold") follow.value = "transfers";
}

/** The first event since the trigger was armed. A transfer counts once it has ended. */
function findTrigger() {
  if (follow.value === "address") {
    const address = Number(triggerAddress.value.trim().replace(/^(0x|\$)?/i, "0x"));
    triggerAddress.setCustomValidity(address < 0x80 ? "" : "Give 7 bits in hex, such as 0x50.");
    return allTransfers().find((each) => each.from >= armedAt && hasAddress(each, address) &&
      (each.hasEnded || capture.now - each.to > ROLLING_SPAN));
  }
  const channel = capture.channels.find((each) => each.name === follow.value.slice(1));
  if (!channel) return undefined;
  const passed = edgesBy(channel, armedAt);
  const time = channel.edges[passed + Number(levelAfter(channel, passed) === +follow.value[0])];
  // It waits for what follows the edge, unless the machine is paused.
  return time === undefined || (!isPaused && capture.now < time + view.span / 2) ? undefined
    : { from: time, to: time };
}

function tryTrigger() {
  const event = findTrigger();
  if (!event) return;
  triggeredAt = event.from;
  if (event.to > event.from) frame(event);
  else view.from = event.from - view.span / 2;
  follow.value = "hold";
}

/** The transfer on show that is nearest the middle. */
function showCaption() {
  const middle = view.from + view.span / 2;
  /** @param {{from: number, to: number}} each */
  const distance = ({ from, to }) => Math.max(from - middle, middle - to, 0);
  const [nearest] = allTransfers().filter((each) => distance(each) < view.span / 2)
    .sort((a, b) => distance(a) - distance(b));
  let { meaning, bytes } = nearest ? describe(nearest, nearest.bus)
    : { meaning: "", bytes: "Scroll to zoom, drag to pan, click to set a cursor." };
  if (isArmed()) [meaning, bytes] = ["Waiting for the trigger", ""];
  if (captionHasChanged([meaning, bytes]))
    byId("decoded").replaceChildren(make("b", "", meaning), meaning && bytes && " · ", bytes);
}

/** @param {{from: number, to: number}} transfer */
function frame({ from, to }) {
  const span = Math.max((to - from) * 1.08, MIN_SPAN);
  view = { from: (from + to - span) / 2, span };
}

/** @param {{from: number, to: number}} transfer */
function hold(transfer) {
  follow.value = "hold";
  frame(transfer);
  draw();
}

function draw() {
  if (isArmed()) tryTrigger();
  const transfers = allTransfers();
  const latest = follow.value === "transfers" &&
    [...transfers].reverse().find((each) => !isPoll(each));
  if (latest) frame(latest);
  else if (follow.value !== "hold") view.from = capture.now - view.span;
  triggerAddress.hidden = follow.value !== "address";
  const trigger = triggeredAt === null ? [] : [{ time: triggeredAt, name: "T" }];
  drawWaves(canvas, capture, buses, view, [...trigger, ...cursors.marks]);
  showCaption();
  showList(transfers, hold);
}

/** @param {import("./types.js").State} state */
export async function show({ analyser, seconds, paused }) {
  presentTime = seconds * 1e9;
  isPaused = paused;
  armedAt = Math.min(armedAt, presentTime);
  const isNew = probesHaveChanged(analyser.probes);
  if (isNew) {
    find("probes", HTMLInputElement).value = analyser.probes.join(" ");
    offerTriggers(analyser.probes);
  }
  if (!isNew && (follow.value === "hold" || performance.now() - fetchedAt < FETCH_MS)) return;
  if (!contentHasChanged([analyser.version, seconds, paused]) && !isNew) return;
  fetchedAt = performance.now();
  capture = parseCapture(await (await request("edges")).arrayBuffer(), analyser.probes);
  decodeBuses();
  await decodeMessages(buses);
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
  if (next) hold(next);
}

const plotWidth = () => canvas.clientWidth - GUTTER;
const snapReach = () => SNAP_PIXELS * view.span / plotWidth();

/** @param {MouseEvent} event */
const timeOf = ({ offsetX }) => view.from + (offsetX - GUTTER) / plotWidth() * view.span;

/**
 * @param {number} index
 * @param {number} time
 */
function placeCursor(index, time) {
  cursors.place(index, time, capture.channels, snapReach());
  follow.value = "hold";
  draw();
}

function clearCursors() {
  cursors.clear();
  draw();
}

/** @type {[id: string, keys: string[], action: () => void][]} */
const commands = [
  ["zoom-in", ["ArrowUp", "+", "="], () => zoom(1 / 2)],
  ["zoom-out", ["ArrowDown", "-"], () => zoom(2)],
  ["earlier", ["PageUp"], () => skip(false)],
  ["later", ["PageDown"], () => skip(true)],
  ["", ["ArrowLeft"], () => pan(-0.2)],
  ["", ["ArrowRight"], () => pan(0.2)],
  ["", ["["], () => placeCursor(0, view.from + view.span / 2)],
  ["", ["]"], () => placeCursor(1, view.from + view.span / 2)],
  ["clear-cursors", ["Delete"], clearCursors],
  ["vcd", [], () => download(`${machine.chip}.vcd`, toVcd(capture))],
];
for (const [id, keys, action] of commands) {
  if (id) byId(id).addEventListener("click", action);
  canvas.addEventListener("keydown", (event) => {
    if (!keys.includes(event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}

canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(event.deltaX / plotWidth());
  else zoom(2 ** (event.deltaY / 240), Math.max(0, event.offsetX - GUTTER) / plotWidth());
});

/** `cursor` is the one that was grabbed, or -1. */
let press = { x: 0, cursor: -1, hasMoved: false };

canvas.addEventListener("pointerdown", (event) => {
  canvas.setPointerCapture(event.pointerId);
  press = { x: event.offsetX, cursor: cursors.near(timeOf(event), snapReach()), hasMoved: false };
});
canvas.addEventListener("pointermove", (event) => {
  if (!event.buttons || (!press.hasMoved && Math.abs(event.offsetX - press.x) < 3)) return;
  if (press.cursor >= 0) placeCursor(press.cursor, timeOf(event));
  else pan((press.x - event.offsetX) / plotWidth());
  press = { ...press, x: event.offsetX, hasMoved: true };
});
canvas.addEventListener("click", (event) => {
  if (!press.hasMoved && press.cursor < 0 && event.offsetX >= GUTTER)
    placeCursor(cursors.next(timeOf(event)), timeOf(event));
});

function arm() {
  armedAt = presentTime;
  triggeredAt = null;
  if (follow.value === "present") view.span = ROLLING_SPAN;
  draw();
}

follow.addEventListener("change", arm);
triggerAddress.addEventListener("input", arm);
triggerAddress.addEventListener("change", () => triggerAddress.reportValidity());
byId("transfer-search").addEventListener("input", draw);
onToggle("show-transfers", (isOn) => {
  byId("transfers").hidden = !isOn;
  draw();
});
onEnter("probes", (text) => act("probes", text));
new ResizeObserver(draw).observe(canvas);

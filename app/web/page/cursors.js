// The analyser's two cursors, and the time between them. Times are in nanoseconds.

import { edgesBy } from "./capture.js";
import { byId, setText } from "./dom.js";
import { formatTime } from "./waves.js";

/** @type {import("./waves.js").Mark[]} A, and then B. */
export const marks = [];

/** @param {number} hertz */
function formatRate(hertz) {
  const [unit, name] = hertz >= 1e6 ? [1e6, "MHz"] : hertz >= 1e3 ? [1e3, "kHz"] : [1, "Hz"];
  return `${Number((hertz / unit).toPrecision(4))} ${name}`;
}

function showTimes() {
  const [a, b] = marks;
  let text = a ? `A at ${(a.time / 1e9).toFixed(7)} s` : "";
  if (b) {
    const gap = Math.abs(b.time - a.time);
    text = `A to B ${formatTime(gap)}${gap ? ` (${formatRate(1e9 / gap)})` : ""}`;
  }
  setText(byId("cursor-times"), text);
  byId("clear-cursors").hidden = !a;
}

export function clear() {
  marks.length = 0;
  showTimes();
}

/**
 * The cursor within reach of the time, or -1.
 * @param {number} time
 * @param {number} reach
 */
export const near = (time, reach) => marks.findIndex((each) => Math.abs(each.time - time) <= reach);

/**
 * The cursor that a click sets: one that is missing, or else the nearer.
 * @param {number} time
 */
export const next = (time) => (marks.length < 2 ? marks.length
  : Number(Math.abs(marks[1].time - time) < Math.abs(marks[0].time - time)));

/**
 * It snaps to the nearest edge within reach.
 * @param {number} index
 * @param {number} time
 * @param {import("./capture.js").Channel[]} channels
 * @param {number} reach
 */
export function place(index, time, channels, reach) {
  const [edge = time] = channels.flatMap((channel) => {
    const passed = edgesBy(channel, time);
    return [...channel.edges.subarray(Math.max(passed - 1, 0), passed + 1)];
  }).filter((each) => Math.abs(each - time) <= reach)
    .sort((a, b) => Math.abs(a - time) - Math.abs(b - time));
  const slot = Math.min(index, marks.length);
  marks[slot] = { time: edge, name: "AB"[slot] };
  showTimes();
}

// What the analyser has recorded, and that as a VCD. Times are in nanoseconds.

/**
 * @typedef {object} Channel
 * @property {string} name
 * @property {number} since it is unknown before this
 * @property {number} level at `since`
 * @property {Float64Array} edges
 */

/**
 * @typedef {object} Capture
 * @property {number} now
 * @property {Channel[]} channels
 * @property {{from: number, to: number}[]} polls when the page itself was reading the monitor
 */

/**
 * ../analyser.h has the layout.
 * @param {ArrayBuffer} buffer
 * @param {string[]} names
 * @returns {Capture}
 */
export function parseCapture(buffer, names) {
  const numbers = new Float64Array(buffer);
  const channels = [];
  let at = 1;
  while (at < numbers.length && channels.length < names.length) {
    const [since, level, count] = numbers.subarray(at, at += 3);
    channels.push({
      name: names[channels.length], since, level, edges: numbers.subarray(at, at += count),
    });
  }
  const polls = [];
  for (; at < numbers.length; at += 2) polls.push({ from: numbers[at], to: numbers[at + 1] });
  return { now: numbers[0], channels, polls };
}

/**
 * How many edges come at or before the time.
 * @param {Channel} channel
 * @param {number} time
 */
export function edgesBy({ edges }, time) {
  let low = 0;
  for (let high = edges.length; low < high;) {
    const middle = low + high >> 1;
    if (edges[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * @param {Channel} channel
 * @param {number} count of edges
 */
export const levelAfter = (channel, count) => channel.level ^ count & 1;

/**
 * It begins where every channel is known, as sigrok would take an unknown level for 0.
 * @param {Capture} capture
 */
export function toVcd({ now, channels }) {
  const start = Math.max(0, ...channels.map((each) => each.since));
  /** @type {[number, string][]} */
  const changes = [];
  const lines = ["$timescale 1 ns $end", "$scope module crtmcu $end"];
  channels.forEach((channel, index) => {
    const code = String.fromCharCode("a".charCodeAt(0) + index);
    lines.push(`$var wire 1 ${code} ${channel.name} $end`);
    const first = edgesBy(channel, start);
    changes.push([start, levelAfter(channel, first) + code]);
    for (let edge = first; edge < channel.edges.length; edge++)
      changes.push([channel.edges[edge], levelAfter(channel, edge + 1) + code]);
  });
  lines.push("$upscope $end", "$enddefinitions $end");
  let written = -1;
  for (const [time, change] of changes.sort((a, b) => a[0] - b[0])) {
    if (time !== written) lines.push(`#${time}`);
    lines.push(change);
    written = time;
  }
  lines.push(`#${Math.max(now, written + 1)}`, "");
  return lines.join("\n");
}

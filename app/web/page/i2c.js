// Decoding I2C from two channels.

import { edgesBy, levelAfter } from "./capture.js";
import { hex } from "./dom.js";

/** @typedef {import("./capture.js").Channel} Channel */
/** @typedef {{from: number, to: number, value: number, isAcknowledged: boolean}} Byte */

/**
 * @typedef {object} Transfer From a START to its STOP.
 * @property {number} from
 * @property {number} to
 * @property {boolean} hasEnded its STOP has come
 * @property {Byte[][]} messages each begins with its address
 */

/**
 * @param {Channel} scl
 * @param {Channel} sda
 * @returns {Transfer[]}
 */
export function decode(scl, sda) {
  const start = Math.max(scl.since, sda.since);
  let clock = edgesBy(scl, start);
  let data = edgesBy(sda, start);
  /** @type {Transfer[]} */
  const transfers = [];
  /** @type {Transfer | null} */
  let open = null;
  let [bits, count, from] = [0, 0, 0];
  while (clock < scl.edges.length || data < sda.edges.length) {
    const clockTime = clock < scl.edges.length ? scl.edges[clock] : Infinity;
    const dataTime = data < sda.edges.length ? sda.edges[data] : Infinity;
    const isHigh = levelAfter(scl, clock) === 1;
    // Where both change at once, SDA does so while SCL is low.
    if (dataTime < clockTime || (dataTime === clockTime && !isHigh)) {
      data++;
      if (!isHigh) continue;
      [bits, count] = [0, 0];
      if (levelAfter(sda, data)) {
        if (open) Object.assign(open, { to: dataTime, hasEnded: true });
        open = null;
      } else if (open) {
        open.messages.push([]);
      } else {
        transfers.push(open = { from: dataTime, to: dataTime, hasEnded: false, messages: [[]] });
      }
      continue;
    }
    clock++;
    if (!open) continue;
    open.to = clockTime;
    if (!isHigh) {
      if (count++ === 0) from = clockTime;
      bits = bits << 1 | levelAfter(sda, data);
    } else if (count === 9) {
      open.messages[open.messages.length - 1].push(
        { from, to: clockTime, value: bits >> 1, isAcknowledged: !(bits & 1) });
      [bits, count] = [0, 0];
    }
  }
  return transfers.filter((each) => each.messages.some((message) => message.length));
}

/** @param {Byte} byte an address */
export const spellAddress = ({ value }) => `${value & 1 ? "R" : "W"} ${hex(value >> 1)}`;

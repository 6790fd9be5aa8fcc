// What an I2C transfer means. The library decodes DDC/CI, and its answers are kept here.

import { DDC_CI, EDID } from "./ddc.js";
import { hex } from "./dom.js";
import { spellAddress } from "./i2c.js";
import { request } from "./server.js";

/** @typedef {import("./i2c.js").Transfer} Transfer */
/** @typedef {import("./waves.js").Bus} Bus */
/** @typedef {import("./types.js").Part} Part */

const MAX_KEPT = 4096;
const MAX_MESSAGE = 255;
const EEPROM_BLOCK = 256;
const LARGEST_EEPROM_IN_BLOCKS = 2048;

/** @type {Record<string, number>} Where a part answers if its board gives no address. */
const USUAL_ADDRESSES = { eeprom: 0x50, tda9112: 0x46, tda9210: 0x6E, mtv021: 0x3D };

/** @type {Map<string, string>} */
const meanings = new Map();

/**
 * Gives its message in the form that ../routes.c takes, or null if it has no whole one for DDC/CI.
 * @param {Transfer} transfer
 */
function ddcMessageOf({ messages, hasEnded }) {
  const [address, ...rest] = messages.find((message) => message.length) || [];
  if (!hasEnded || !address?.isAcknowledged || address.value >> 1 !== DDC_CI) return null;
  const bytes = rest.slice(0, MAX_MESSAGE).map((byte) => byte.value);
  return [address.value & 1, bytes.length, ...bytes];
}

/**
 * Has the new messages decoded, for describe().
 * @param {Bus[]} buses
 */
export async function decodeMessages(buses) {
  if (meanings.size > MAX_KEPT) meanings.clear();
  /** @type {Map<string, number[]>} */
  const unknown = new Map();
  for (const transfer of buses.find((bus) => bus.isConnector)?.transfers || []) {
    const message = ddcMessageOf(transfer);
    if (message && !meanings.has(String(message))) unknown.set(String(message), message);
  }
  if (!unknown.size) return;
  const body = new Blob([new Uint8Array([...unknown.values()].flat())]);
  const answers = await (await request("meanings", body)).json();
  [...unknown.keys()].forEach((key, index) => meanings.set(key, answers[index]));
}

/**
 * An EEPROM of up to 2 KB has an address for each of its blocks.
 * @param {Part[]} parts those on one bus
 * @param {number} address
 */
export const partAt = (parts, address) => parts.find((part) => {
  const first = part.address ? Number(part.address.replace("$", "0x")) : USUAL_ADDRESSES[part.kind];
  const hasBlocks = part.kind === "eeprom" && part.size <= LARGEST_EEPROM_IN_BLOCKS;
  return address >= first && address < first + (hasBlocks ? part.size / EEPROM_BLOCK : 1);
});

/**
 * @param {Transfer} transfer
 * @param {Bus} bus
 * @returns {{meaning: string, bytes: string}}
 */
export function describe(transfer, bus) {
  const messages = transfer.messages.filter((message) => message.length);
  const bytes = messages.map(([address, ...rest]) =>
    [`${spellAddress(address)}:`, ...rest.map((byte) => hex(byte.value))].join(" ")).join("; ");
  const { value, isAcknowledged } = messages[0][0];
  let meaning = partAt(bus.parts, value >> 1)?.name ?? "";
  if (bus.isConnector && value >> 1 === EDID && !meaning) meaning = "EDID";
  if (bus.isConnector && value >> 1 === DDC_CI)
    meaning = `DDC/CI ${meanings.get(String(ddcMessageOf(transfer))) ?? ""}`.trim();
  if (!isAcknowledged) meaning = `${meaning} not acknowledged`.trim();
  return { meaning, bytes };
}

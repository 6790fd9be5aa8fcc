// The host's side of DDC/CI and of reading an EDID. Every byte goes over the simulated wires.

import { byId, hex, setText, sleep } from "./dom.js";
import { BUSY, Refusal, request } from "./server.js";

export const DDC_CI = 0x37;
export const EDID = 0x50;

const HOST = 0x51;
const GET = 0x01;
const REPLY = 0x02;
const SET = 0x03;
const SAVE = 0x0C;
const WAIT_MS = 50;
const SAVE_WAIT_MS = 200;
const RETRY_MS = 200;

/** @typedef {{code: number, title: string, signal: string}} Feature `signal` is the tube's */

/** @type {Feature[]} */
export const FEATURES = [
  { code: 0x10, title: "Brightness", signal: "brightness" },
  { code: 0x12, title: "Contrast", signal: "contrast" },
  { code: 0x16, title: "Red gain", signal: "red_gain" },
  { code: 0x18, title: "Green gain", signal: "green_gain" },
  { code: 0x1A, title: "Blue gain", signal: "blue_gain" },
  { code: 0x20, title: "H position", signal: "h_position" },
  { code: 0x22, title: "H size", signal: "h_size" },
  { code: 0x30, title: "V position", signal: "v_position" },
  { code: 0x32, title: "V size", signal: "v_size" },
  { code: 0x24, title: "Pincushion", signal: "pincushion" },
  { code: 0x26, title: "Pin balance", signal: "pincushion_balance" },
  { code: 0x42, title: "Trapezoid", signal: "trapezoid" },
  { code: 0x44, title: "Rotation", signal: "rotation" },
];

/** The monitor did not answer as it should. */
export class Silence extends Error {}

/** @param {string} text */
export const report = (text) => setText(byId("ddc-status"), text);

/**
 * It waits while the machine is paused or a client has the bus.
 * @param {string} messages
 * @returns {Promise<{status: string, read: number[]}>}
 */
async function send(messages) {
  for (;;) {
    try {
      return await (await request("transfer", `i2c=${messages}`)).json();
    } catch (error) {
      if (!(error instanceof Refusal && error.status === BUSY)) throw error;
      report(error.message);
      await sleep(RETRY_MS);
    }
  }
}

/**
 * @param {number} address
 * @param {string} messages
 * @returns {Promise<number[]>}
 */
async function transfer(address, messages) {
  const { status, read } = await send(messages);
  if (status === "unfinished") throw new Silence("The machine halted in a transfer");
  if (status !== "ok") throw new Silence(`No answer at 0x${hex(address)}: ${status}`);
  return read;
}

/**
 * @param {number} seed
 * @param {number[]} bytes
 */
const checksum = (seed, bytes) => bytes.reduce((sum, byte) => sum ^ byte, seed);

/**
 * @param {number[]} body
 * @param {number} wait in milliseconds
 */
async function command(body, wait = WAIT_MS) {
  const frame = [HOST, 0x80 | body.length, ...body];
  frame.push(checksum(DDC_CI << 1, frame));
  await transfer(DDC_CI, `w${frame.length}@${DDC_CI} ${frame.join(" ")}`);
  await sleep(wait);
}

/**
 * @param {number} code
 * @param {number} value
 */
export const set = (code, value) => command([SET, code, value >> 8, value & 0xFF]);

export const save = () => command([SAVE], SAVE_WAIT_MS);

/**
 * @param {number} code
 * @returns {Promise<{value: number, most: number} | null>} null if it is not supported
 */
export async function get(code) {
  for (const wait of [WAIT_MS, 2 * WAIT_MS, 4 * WAIT_MS]) {
    await command([GET, code], wait);
    const reply = await transfer(DDC_CI, `r11@${DDC_CI}`);
    if (checksum(0x50, reply) !== 0 || reply[2] !== REPLY || reply[4] !== code) continue;
    return reply[3] ? null : { most: reply[6] << 8 | reply[7], value: reply[8] << 8 | reply[9] };
  }
  throw new Silence(`No good reply about feature ${hex(code)}`);
}

/**
 * @param {number[]} bytes of a message to or from DDC_CI
 * @returns {string} "" if it is none that the page knows
 */
export function meaningOf(bytes) {
  const [, length, opcode, ...rest] = bytes;
  /** @param {number} code */
  const name = (code) => {
    const feature = FEATURES.find((each) => each.code === code);
    return feature ? feature.title.replace(/^\w\w/, (start) => start.toLowerCase())
      : `feature ${hex(code)}`;
  };
  if (length === 0x80) return "null message";
  if (opcode === GET && rest.length >= 1) return `get ${name(rest[0])}`;
  if (opcode === SET && rest.length >= 3)
    return `set ${name(rest[0])} to ${rest[1] << 8 | rest[2]}`;
  if (opcode === REPLY && rest.length >= 7)
    return `${name(rest[1])} is ${rest[0] ? "not supported" : rest[5] << 8 | rest[6]}`;
  return opcode === SAVE ? "save" : "";
}

/** @returns {Promise<{name: string, facts: string}>} */
export async function readEdid() {
  const edid = await transfer(EDID, `w1@${EDID} 0 r128`);
  if (edid.slice(0, 8).map((byte) => hex(byte)).join("") !== "00FFFFFFFFFFFF00")
    throw new Silence("What it sends is no EDID");
  const letters = edid[8] << 8 | edid[9];
  const maker = String.fromCharCode(...[10, 5, 0].map((shift) => 64 + (letters >> shift & 31)));
  /** @param {number} tag */
  const descriptor = (tag) => [54, 72, 90, 108]
    .filter((at) => !edid[at] && !edid[at + 1] && edid[at + 3] === tag)
    .map((at) => edid.slice(at + 5, at + 18))[0];
  const name = String.fromCharCode(...descriptor(0xFC) || []).split("\n")[0].trim() || maker;
  const range = descriptor(0xFD);
  const isGood = edid.reduce((sum, byte) => sum + byte) % 256 === 0;
  const facts = [
    `${name}, by ${maker} in ${1990 + edid[17]}`,
    range ? `${range[2]}–${range[3]} kHz, ${range[0]}–${range[1]} Hz` : "No stated range",
    `Version ${edid[18]}.${edid[19]}, checksum ${isGood ? "good" : "wrong"}`,
  ];
  return { name, facts: facts.join("\n") };
}

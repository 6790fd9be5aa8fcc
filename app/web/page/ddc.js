// DDC/CI and the EDID. The host is the library's, and every byte goes over the simulated wires.

import { byId, hex, setText, sleep } from "./dom.js";
import { BUSY, Refusal, request } from "./server.js";

export const DDC_CI = 0x37;
export const EDID = 0x50;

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
 * @typedef {{job: number, wait_ms: number}} Delay
 * @typedef {{status: string, transfer: string, value: number, maximum: number, bytes: number[]}}
 *   Result
 */

/**
 * It waits while the machine is paused or a client has the bus.
 * @param {string} command
 * @param {boolean} isPoll it only reads, so the analyser does not follow it
 * @returns {Promise<Delay | Result>}
 */
async function send(command, isPoll) {
  for (;;) {
    try {
      return await (await request(isPoll ? "ddc?poll=1" : "ddc", command)).json();
    } catch (error) {
      if (!(error instanceof Refusal && error.status === BUSY)) throw error;
      report(error.message);
      await sleep(RETRY_MS);
    }
  }
}

/**
 * Takes a job through its delays, to its end.
 * @param {number} address for the message if nothing answers
 * @param {string} command
 * @returns {Promise<Result>}
 */
async function run(address, command) {
  const isPoll = /^(get|edid)/.test(command);
  let reply = await send(command, isPoll);
  while ("job" in reply) {
    await sleep(reply.wait_ms);
    reply = await send(`resume ${reply.job}`, isPoll);
  }
  if (reply.status !== "transfer-failed") return reply;
  if (reply.transfer === "unfinished") throw new Silence("The machine halted in a transfer");
  if (reply.transfer === "address-nak")
    throw new Silence(address === DDC_CI ? "The monitor does not answer DDC/CI"
      : "The monitor does not answer a request for its EDID");
  throw new Silence(`No answer at 0x${hex(address)}: ${reply.transfer}`);
}

/**
 * @param {number} code
 * @param {number} value
 */
export async function set(code, value) {
  await run(DDC_CI, `set ${code} ${value}`);
}

export async function save() {
  await run(DDC_CI, "save");
}

/**
 * @param {number} code
 * @returns {Promise<{value: number, maximum: number} | null>} null if it is not supported
 */
export async function get(code) {
  const result = await run(DDC_CI, `get ${code}`);
  if (result.status === "bad-reply") throw new Silence(`No good reply about feature ${hex(code)}`);
  return result.status === "ok" ? result : null;
}

/** @returns {Promise<{name: string, facts: string}>} */
export async function readEdid() {
  const edid = (await run(EDID, "edid")).bytes;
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

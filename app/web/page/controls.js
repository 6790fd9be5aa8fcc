// The DDC/CI sliders and the EDID. To keep the bus quiet, a feature is read again only once its
// signal on the board has moved.

import * as ddc from "./ddc.js";
import { byId, hex, make, setText } from "./dom.js";

const BOOT_SECONDS = 0.3;
const SETTLING_MS = 500;
const FIRST_GEOMETRY = 0x20;
const DEGAUSS = 0x01;
const FACTORY_DEFAULTS = 0x04;

/** @typedef {Map<string, () => Promise<void>>} Jobs A later one takes the place of its namesake. */

/** @type {Jobs} */
const commands = new Map();
/** @type {Jobs} */
const reads = new Map();

let isWorking = false;
let hasRead = false;
let isSilent = false;
let poweredAt = 0;

/** Does one job, and gives whether there was any. */
async function doNextJob() {
  const jobs = commands.size ? commands : reads;
  if (!jobs.size) return false;
  const [[name, job]] = jobs;
  jobs.delete(name);
  try {
    await job();
    isSilent = false;
    ddc.report("");
  } catch (error) {
    isSilent = true;
    reads.clear();
    ddc.report(error instanceof Error ? error.message : "");
  }
  return true;
}

/**
 * @param {Jobs} jobs
 * @param {string} name
 * @param {() => Promise<void>} job
 */
async function plan(jobs, name, job) {
  jobs.set(name, job);
  if (isWorking) return;
  isWorking = true;
  while (await doNextJob());
  isWorking = false;
}

class Slider {
  /** @param {ddc.Feature} feature */
  constructor(feature) {
    this.feature = feature;
    this.input = Object.assign(make("input", ""), { type: "range", id: feature.signal });
    this.input.setAttribute("aria-label", feature.title);
    this.number = make("b", "");
    this.row = make("label", "slider", make("code", "", hex(feature.code)), feature.title,
      this.input, this.number);
    this.signal = 0;
    this.movedAt = Infinity;
    this.input.addEventListener("input", () => this.send());
    this.display(null);
  }

  /** @param {number | null} value */
  display(value) {
    this.row.classList.toggle("unknown", value === null);
    setText(this.number, value === null ? "–" : String(value));
    if (value !== null) this.input.valueAsNumber = value;
  }

  send() {
    const { code, signal } = this.feature;
    const value = this.input.valueAsNumber;
    this.display(value);
    this.movedAt = performance.now();
    plan(commands, signal, () => ddc.set(code, value));
  }

  read() {
    const { code, signal } = this.feature;
    this.movedAt = Infinity;
    plan(reads, signal, async () => {
      const reply = await ddc.get(code);
      if (commands.has(signal)) return;
      if (reply) this.input.max = String(reply.maximum);
      this.display(reply && reply.value);
    });
  }

  /** @param {number} signal */
  follow(signal) {
    if (signal !== this.signal) this.movedAt = performance.now();
    this.signal = signal;
    if (!isSilent && performance.now() - this.movedAt > SETTLING_MS) this.read();
  }
}

const sliders = ddc.FEATURES.map((feature) => new Slider(feature));

function readAll() {
  plan(reads, "edid", async () => {
    try {
      const { name, facts } = await ddc.readEdid();
      setText(byId("badge"), name);
      setText(byId("edid"), facts);
    } catch (error) {
      if (!(error instanceof ddc.Silence)) throw error;
      setText(byId("edid"), error.message);
    }
  });
  for (const slider of sliders) slider.read();
}

export function build() {
  commands.clear();
  reads.clear();
  hasRead = false;
  poweredAt = 0;
  for (const id of ["badge", "edid"]) setText(byId(id), "");
  ddc.report("");
  for (const slider of sliders) slider.display(null);
}

/** @param {import("./types.js").State} state */
export function show({ tube, seconds }) {
  if (!tube.power) hasRead = false;
  poweredAt = tube.power ? Math.min(poweredAt, seconds) : seconds;
  if (seconds - poweredAt < BOOT_SECONDS) return;
  for (const slider of sliders) slider.follow(tube.controls[slider.feature.signal]);
  if (!hasRead) readAll();
  hasRead = true;
}

for (const { feature, row } of sliders)
  byId(feature.code < FIRST_GEOMETRY ? "light" : "geometry").append(row);

/** @type {Record<string, () => Promise<void>>} */
const buttons = {
  degauss: () => ddc.set(DEGAUSS, 1),
  defaults: () => ddc.set(FACTORY_DEFAULTS, 1),
  save: ddc.save,
};
for (const [id, job] of Object.entries(buttons))
  byId(id).addEventListener("click", () => plan(commands, id, job));
byId("read-all").addEventListener("click", readAll);

// Asks for the state, and hands it to the panels. The server never waits for the page.

import * as activity from "./activity.js";
import * as analyser from "./analyser.js";
import * as code from "./code.js";
import * as controls from "./controls.js";
import { buttonFor, sleep } from "./dom.js";
import * as files from "./files.js";
import * as findings from "./findings.js";
import * as front from "./front.js";
import "./layout.js";
import * as memory from "./memory.js";
import * as notes from "./notes.js";
import * as pins from "./pins.js";
import * as registers from "./registers.js";
import * as report from "./report.js";
import * as saving from "./saving.js";
import { actions, request } from "./server.js";
import * as source from "./source.js";
import * as tabs from "./tabs.js";
import * as toolbar from "./toolbar.js";
import * as tube from "./tube.js";

/**
 * @typedef {object} Panel
 * @property {(machine: import("./types.js").Machine) => void} [build] for each new machine
 * @property {(state: import("./types.js").State) => void | Promise<void>} [show]
 */

/** @type {Panel[]} */
const panels = [
  toolbar, front, source, controls, pins, registers, code, memory, findings, tube, analyser,
  activity, files, saving, notes, report,
];

const POLL_MS = 60;
const RETRY_MS = 1000;

let generation = 0;
let wake = () => {};

async function refresh() {
  /** @type {import("./types.js").State} */
  const state = await (await request(`state?panel=${tabs.chosen()}${code.query()}`)).json();
  if (state.generation !== generation) {
    const machine = await (await request("machine")).json();
    for (const panel of panels) if (panel.build) panel.build(machine);
    generation = machine.generation;
    // That state was asked for with the last machine's place in the code.
    wake();
    return;
  }
  await Promise.all(panels.map((each) => each.show?.(state)));
}

async function poll() {
  for (;;) {
    const woken = new Promise((done) => { wake = () => done(undefined); });
    actions.dispatchEvent(new Event("asking"));
    try {
      if (!document.hidden)
        await refresh().finally(() => actions.dispatchEvent(new Event("shown")));
      await Promise.race([sleep(POLL_MS), woken]);
    } catch (error) {
      console.warn(error);
      toolbar.showLost();
      generation = 0;
      await sleep(RETRY_MS);
    }
  }
}

actions.addEventListener("acted", () => wake());

document.addEventListener("keydown", (event) => {
  const button = buttonFor(event);
  if (!button || event.defaultPrevented) return;
  event.preventDefault();
  if (!event.repeat || button.dataset.move) button.click();
});

poll();

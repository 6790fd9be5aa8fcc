// The card that shows how far exploring is. The monitor and the instruments go on meanwhile.

import { forThePage } from "./advice.js";
import { byId, setText, sleep } from "./dom.js";
import { Refusal, actions, request, showError } from "./server.js";
import { choose } from "./tabs.js";

const PROGRESS_MS = 100;

/** @typedef {"done" | "cancelled" | "skipped"} Outcome */

/** @type {Outcome} What the end is taken for, if nothing has been found. */
let interruption = "cancelled";
/** It counts explorations. A later one takes the card over. */
let latest = 0;

async function progress() {
  const [state, seconds, ...lines] = (await (await request("exploring")).text()).split("\n");
  return { state, seconds, words: lines.join("\n") };
}

/**
 * Waits for the end of the exploration that has just begun, and then shows the report.
 * @param {string} name of the dump
 * @param {boolean} canSkip whether the dump could be run without exploring
 * @returns {Promise<Outcome>}
 */
export async function followExploring(name, canSkip = false) {
  const own = ++latest;
  interruption = "cancelled";
  setText(byId("exploring-name"), `Exploring ${name}`);
  for (const id of ["exploring-stage", "exploring-time"]) setText(byId(id), "");
  byId("skip-exploring").hidden = !canSkip;
  byId("exploring").hidden = false;
  try {
    for (;;) {
      const { state, seconds, words } = await progress();
      if (own !== latest) return "cancelled";
      if (state === "done") break;
      if (state === "idle" && words) throw new Refusal(forThePage(words), 400);
      if (state === "idle") return interruption;
      setText(byId("exploring-stage"), `${words.charAt(0).toUpperCase()}${words.slice(1)}…`);
      setText(byId("exploring-time"), `${seconds} s simulated`);
      await sleep(PROGRESS_MS);
    }
  } finally {
    if (own === latest) byId("exploring").hidden = true;
    actions.dispatchEvent(new Event("acted"));
  }
  choose("report");
  return "done";
}

/** @param {Outcome} outcome */
function interrupt(outcome) {
  interruption = outcome;
  request("cancel", "").catch(showError);
}

byId("cancel-exploring").addEventListener("click", () => interrupt("cancelled"));
byId("skip-exploring").addEventListener("click", () => interrupt("skipped"));

// A server goes on exploring while the page is reloaded.
progress().then(({ state }) => (state === "running" ? followExploring("the dump") : null))
  .catch(showError);

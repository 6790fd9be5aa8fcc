// The commands of `crtmcu debug`: the console, and the way by which the other panels use them.

import { forThePage } from "./advice.js";
import { byId, find, make, onEnter } from "./dom.js";
import { Refusal, actions, notify, request, showError } from "./server.js";

const MAX_ENTRIES = 400;

const log = byId("console-log");
const input = find("command", HTMLInputElement);

/** @type {string[]} */
const typed = [];
let recalled = 0;

/** @typedef {{succeeded: boolean, text: string}} Answer */

/** @type {Promise<unknown>} */
let lastCommand = Promise.resolve();

/**
 * Runs a command that only looks. Commands arrive in the order of the calls.
 * @param {string} line
 * @returns {Promise<Answer>}
 */
export function ask(line) {
  const answer = lastCommand.then(async () => {
    try {
      const text = (await (await request("console", line)).text()).trimEnd();
      // Of the commands that succeed, only help names options.
      return { succeeded: true, text: /^h/.test(line) ? forThePage(text) : text };
    } catch (error) {
      if (!(error instanceof Refusal)) showError(error);
      return { succeeded: false, text: error instanceof Refusal ? error.message.trimEnd() : "" };
    }
  });
  lastCommand = answer;
  return answer;
}

/**
 * Runs a command, and writes it and its answer in the console.
 * @param {string} line
 */
async function enter(line) {
  const answer = await ask(line);
  log.append(make("div", "typed", line), make("div", answer.succeeded ? "" : "error", answer.text));
  while (log.childElementCount > MAX_ENTRIES) log.children[0].remove();
  log.scrollTop = log.scrollHeight;
  actions.dispatchEvent(new Event("acted"));
  return answer;
}

/**
 * For a button. The console may be out of sight, so an error or a warning is also a notice.
 * @param {string} line
 */
export async function command(line) {
  const answer = await enter(line);
  const lines = answer.text.split("\n");
  if (answer.succeeded) notify(lines.find((each) => each.startsWith("Warning:")) || "", "warning");
  else if (answer.text) notify(lines[lines.length - 1]);
  return answer;
}

/**
 * Begins a command for the user to finish.
 * @param {string} start
 */
export function offer(start) {
  input.value = start;
  input.focus();
}

onEnter("command", (text) => {
  const last = typed[typed.length - 1];
  if (text && text !== last) typed.push(text);
  recalled = typed.length;
  input.value = "";
  if (text || last) enter(text || last);
});
input.addEventListener("keydown", (event) => {
  if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
  event.preventDefault();
  recalled = Math.min(Math.max(recalled + (event.key === "ArrowUp" ? -1 : 1), 0), typed.length);
  input.value = typed[recalled] || "";
});

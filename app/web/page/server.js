// Requests to crtmcu, and the notice that shows why one was refused.

import { forThePage } from "./advice.js";
import { byId, setText } from "./dom.js";
import { LOST, send } from "./transport.js";

export const BUSY = 409;

const NEWS_MS = 7000;

export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} path from /private/, unless it begins with a slash
 * @param {string | Blob} [body] makes it a POST
 */
export async function request(path, body) {
  const response = await send(path.startsWith("/") ? path : `/private/${path}`, body);
  if (!response.ok) throw new Refusal(forThePage(await response.text()), response.status);
  return response;
}

let newsTimer = 0;

/**
 * An error stays until it is dismissed or an action succeeds. Other news goes by itself.
 * @param {string} text "" for none
 * @param {"error" | "warning" | "news"} kind
 */
export function notify(text, kind = "error") {
  clearTimeout(newsTimer);
  byId("notice").hidden = !text;
  byId("notice").dataset.kind = kind;
  setText(byId("notice-text"), text);
  if (kind === "news") newsTimer = setTimeout(() => notify(""), NEWS_MS);
}

/** @param {unknown} error */
export function showError(error) {
  notify(error instanceof Refusal ? error.message : LOST);
}

/** It hears "acted" after each action, and "asking" and "shown" around each refresh of the page. */
export const actions = new EventTarget();

/** Waits until the panels show the machine as it is from now on. A hidden page waits too. */
export async function refreshed() {
  /** @param {string} type */
  const next = (type) =>
    new Promise((done) => actions.addEventListener(type, done, { once: true }));
  const asking = next("asking");
  actions.dispatchEvent(new Event("acted"));
  await asking;
  await next("shown");
}

let lastAction = Promise.resolve(true);

/**
 * Actions arrive in the order of the calls. Gives whether this one was done.
 * @param {string} path
 * @param {string | Blob} body
 */
export function act(path, body = "") {
  lastAction = lastAction.then(async () => {
    try {
      await request(path, body);
      notify("");
      return true;
    } catch (error) {
      showError(error);
      return false;
    } finally {
      actions.dispatchEvent(new Event("acted"));
    }
  });
  return lastAction;
}

byId("dismiss").addEventListener("click", () => notify(""));

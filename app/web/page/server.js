// Requests to crtmcu, and the notice that shows why one was refused.

import { byId, setText } from "./dom.js";
import { LOST, send } from "./transport.js";

export const BUSY = 409;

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
  if (!response.ok) throw new Refusal(await response.text(), response.status);
  return response;
}

/** @param {string} text "" for none */
export function notify(text) {
  byId("notice").hidden = !text;
  setText(byId("notice-text"), text);
}

/**
 * The library's advice names options, and the page has a toolbar in their place.
 * @param {string} message
 */
const forThePage = (message) => message
  .replace(/--(chip|board) ([\w-]+)/g, "the $1 $2")
  .replace(/\((?:try|choose|give) the (chip|board) /g, "(in the toolbar, choose the $1 ");

/** @param {unknown} error */
export function showError(error) {
  notify(error instanceof Refusal ? forThePage(error.message) : LOST);
}

/** It hears "acted" after each action. */
export const actions = new EventTarget();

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

// In crtmcu.html, this takes the place of web/page/transport.js. Requests go to a worker.

/** @typedef {{id: number, status: number, type: string, body: ArrayBuffer}} Reply */

const PROGRESS_PATH = "/private/exploring";

export const LOST = "The simulator could not start, or has failed. Reload the page. " +
  "It needs a browser from 2023 or later.";

/** @param {string} id of an element in which bundle.py has put a file */
function unpack(id) {
  const text = atob(document.getElementById(id)?.textContent ?? "");
  return Uint8Array.from(text, (letter) => letter.charCodeAt(0));
}

/** @param {Reply} reply */
const toResponse = ({ status, type, body }) =>
  new Response(body, { status, headers: { "Content-Type": type } });

/** Starts a workbench, and gives the function that sends it requests. */
export function connect() {
  const worker = new Worker(
    URL.createObjectURL(new Blob([unpack("worker-source")], { type: "text/javascript" })));
  /** @type {Map<number, {path: string, resolve: (response: Response) => void}>} */
  const waiting = new Map();
  let lastId = 0;

  /** @type {(error: Error) => void} */
  let fail = () => {};
  /** @type {?Error} */
  let failure = null;
  /** @type {Set<(error: Error) => void>} */
  const rejecters = new Set();
  worker.addEventListener("error", (event) => {
    failure = new Error(event.message);
    for (const reject of [fail, ...rejecters]) reject(failure);
  });

  // While it explores, the worker hears nothing, so it sends its progress unasked.
  /** @param {Reply} reply */
  function deliver(reply) {
    for (const [id, { path, resolve }] of waiting) {
      if (reply.id ? id !== reply.id : path !== PROGRESS_PATH) continue;
      waiting.delete(id);
      resolve(toResponse(reply));
    }
  }

  const ready = new Promise((resolve, reject) => {
    fail = reject;
    worker.onmessage = ({ data }) => (data.isReady ? resolve(undefined) : deliver(data));
  });
  worker.postMessage(unpack("module").buffer);

  /** @type {(address: string, content?: string | Blob) => Promise<Response>} */
  return async (address, content) => {
    await ready;
    const body = content === undefined ? null : await new Blob([content]).arrayBuffer();
    if (failure) throw failure;
    const [path, ...query] = address.split("?");
    const id = ++lastId;
    worker.postMessage({ id, path, query: query.join("?"), body });
    return new Promise((resolve, reject) => {
      rejecters.add(reject);
      waiting.set(id, { path, resolve(response) {
        rejecters.delete(reject);
        resolve(response);
      } });
    });
  };
}

export const send = connect();

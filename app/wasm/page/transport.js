// In crtmcu.html, this takes the place of web/page/transport.js. Requests go to a worker.

/** @typedef {{id: number, status: number, type: string, body: ArrayBuffer}} Reply */

/** The id of the message by which a worker says that it takes requests. */
const READY = 0;

export const LOST = "The simulator could not start, or has failed. Reload the page. " +
  "It needs a browser from 2023 or later.";

/** @param {string} id of an element in which bundle.py has put a file */
function unpack(id) {
  const text = atob(document.getElementById(id)?.textContent ?? "");
  return Uint8Array.from(text, (letter) => letter.charCodeAt(0));
}

const packedModule = unpack("module");
const workerAddress =
  URL.createObjectURL(new Blob([unpack("worker-source")], { type: "text/javascript" }));

/** @param {?ArrayBuffer} request what it is to explore, or null for a workbench */
function startWorker(request) {
  const worker = new Worker(workerAddress);
  worker.postMessage({ packed: packedModule.buffer, request });
  return worker;
}

/**
 * @param {Worker} workbench which hears of its progress and its result
 * @param {number} job
 * @param {ArrayBuffer} request
 */
function startExplorer(workbench, job, request) {
  const explorer = startWorker(request);
  explorer.onmessage = ({ data }) => workbench.postMessage({ job, ...data });
  explorer.onerror = () =>
    workbench.postMessage({ job, isResult: true, bytes: new ArrayBuffer(0) });
  return explorer;
}

/** Starts a workbench, and gives the function that sends it requests. */
export function connect() {
  const worker = startWorker(null);
  /** @type {?Worker} */
  let explorer = null;
  /** @type {Map<number, {resolve: (reply: Reply) => void, reject: (error: Error) => void}>} */
  const waiting = new Map();
  let lastId = 0;
  /** @type {?Error} */
  let failure = null;

  /** @type {(id: number) => Promise<Reply>} */
  const replyTo = (id) => new Promise((resolve, reject) => waiting.set(id, { resolve, reject }));
  const ready = replyTo(READY);

  worker.onerror = (event) => {
    failure = new Error(event.message);
    for (const { reject } of waiting.values()) reject(failure);
  };
  worker.onmessage = ({ data }) => {
    if ("job" in data) {
      explorer?.terminate();
      explorer = data.request && startExplorer(worker, data.job, data.request);
      return;
    }
    waiting.get(data.id)?.resolve(data);
    waiting.delete(data.id);
  };

  /** @type {(address: string, content?: string | Blob) => Promise<Response>} */
  return async (address, content) => {
    await ready;
    const sent = content === undefined ? null : await new Blob([content]).arrayBuffer();
    if (failure) throw failure;
    const [path, ...query] = address.split("?");
    worker.postMessage({ id: ++lastId, path, query: query.join("?"), body: sent });
    const { status, type, body } = await replyTo(lastId);
    return new Response(body, { status, headers: { "Content-Type": type } });
  };
}

export const send = connect();

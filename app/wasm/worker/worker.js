// Runs the machine in real time, and answers the page's requests. ../worker.c is its other half.
// A second worker from this same file explores a dump, with ../background.c.

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {() => void} _initialize
 * @property {(size: number) => number} malloc
 * @property {(address: number) => void} free
 * @property {() => number} wasm_start
 * @property {() => void} wasm_tick
 * @property {(...values: number[]) => void} wasm_request
 * @property {(...values: number[]) => void} wasm_explore
 * @property {(...values: number[]) => void} wasm_hear_explorer
 */

/** @typedef {{id: number, path: string, query: string, body: ?ArrayBuffer}} Question */
/** @typedef {{job: number, isResult: boolean, bytes: ArrayBuffer}} News from the explorer */

const TICK_MS = 4;
const WASI_BAD_DESCRIPTOR = 8;

/** @type {Exports} */
let core;

/** Of the request that is being answered. */
let presentId = 0;

/** It counts explorations, so that late news of a cancelled one is ignored. */
let presentJob = 0;

/**
 * @param {number} address
 * @param {number} [size]
 */
const bytesAt = (address, size) => new Uint8Array(core.memory.buffer, address, size);
const memory = () => new DataView(core.memory.buffer);

/** @param {number} address */
function textAt(address) {
  return new TextDecoder().decode(bytesAt(address, bytesAt(address).indexOf(0)));
}

/**
 * Copies them into the module's memory, with a NUL after them.
 * @param {Uint8Array} bytes
 */
function copyIn(bytes) {
  const address = core.malloc(bytes.length + 1);
  if (!address) throw new Error("out of memory");
  bytesAt(address).set(bytes);
  bytesAt(address)[bytes.length] = 0;
  return address;
}

/**
 * The C library gets a clock, and a standard error that goes nowhere. It has no files.
 * @type {Record<string, (...values: number[]) => number>}
 */
const system = {
  clock_time_get(_clock, _precision, result) {
    memory().setBigUint64(result, BigInt(Math.round(performance.now() * 1e6)), true);
    return 0;
  },
  fd_write(_descriptor, pieces, count, result) {
    let size = 0;
    for (let i = 0; i < count; i++) size += memory().getUint32(pieces + 8 * i + 4, true);
    memory().setUint32(result, size, true);
    return 0;
  },
  environ_sizes_get(count, size) {
    for (const result of [count, size]) memory().setUint32(result, 0, true);
    return 0;
  },
  environ_get: () => 0,
};

/** @type {(address: number, size: number) => ArrayBuffer} */
const copyOut = (address, size) => bytesAt(address, size).slice().buffer;

/** @type {Record<string, (...values: number[]) => void>} */
const page = {
  page_reply(status, type, address, size) {
    const body = copyOut(address, size);
    postMessage({ id: presentId, status, type: textAt(type), body }, [body]);
  },
  page_start_exploring(address, size) {
    postMessage({ job: ++presentJob, request: copyOut(address, size) });
  },
  page_stop_exploring() {
    postMessage({ job: ++presentJob, request: null });
  },
  page_tell_workbench(isResult, address, size) {
    postMessage({ isResult: Boolean(isResult), bytes: copyOut(address, size) });
  },
};

/** @param {News} news */
function hear({ job, isResult, bytes }) {
  if (job !== presentJob) return;
  const copy = copyIn(new Uint8Array(bytes));
  core.wasm_hear_explorer(Number(isResult), copy, bytes.byteLength);
  core.free(copy);
}

/** @param {Question} question */
function answer({ id, path, query, body }) {
  const pairs = [...new URLSearchParams(query)].flat().map((each) => `${each}\0`).join("");
  const encoder = new TextEncoder();
  const content = new Uint8Array(body || new ArrayBuffer(0));
  const copies = [encoder.encode(path), encoder.encode(pairs), content].map(copyIn);
  presentId = id;
  core.wasm_request(copies[0], copies[1], Number(body !== null), copies[2], content.length);
  for (const each of copies) core.free(each);
}

function tick() {
  core.wasm_tick();
  setTimeout(tick, TICK_MS);
}

/**
 * `packed` is the module, in gzip's format. With a request, this worker only explores.
 * @param {{packed: ArrayBuffer, request: ?ArrayBuffer}} task
 */
async function start({ packed, request }) {
  // Debian's TypeScript does not know this class.
  const gunzip = new (Reflect.get(self, "DecompressionStream"))("gzip");
  const module = await new Response(new Response(packed).body?.pipeThrough(gunzip)).arrayBuffer();
  const { instance } = await WebAssembly.instantiate(module, {
    env: page,
    wasi_snapshot_preview1: new Proxy(system, {
      get: (known, name) => known[String(name)] || (() => WASI_BAD_DESCRIPTOR),
    }),
  });
  core = /** @type {Exports} */ (/** @type {unknown} */ (instance.exports));
  core._initialize();
  if (request) {
    core.wasm_explore(copyIn(new Uint8Array(request)), request.byteLength);
    return;
  }
  if (!core.wasm_start()) throw new Error("the machine did not start");
  onmessage = ({ data }) => ("job" in data ? hear(data) : answer(data));
  postMessage({ id: 0 });
  tick();
}

// The page hears of an exception only if it is thrown outside a promise.
onmessage = (event) => start(event.data).catch((error) => setTimeout(() => { throw error; }));

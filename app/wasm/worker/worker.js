// Runs the machine in real time, and answers the page's requests. ../worker.c is its other half.

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {() => void} _initialize
 * @property {(size: number) => number} malloc
 * @property {(address: number) => void} free
 * @property {() => number} wasm_start
 * @property {() => void} wasm_tick
 * @property {(...values: number[]) => void} wasm_request
 */

/** @typedef {{id: number, path: string, query: string, body: ?ArrayBuffer}} Question */

const TICK_MS = 4;
const WASI_BAD_DESCRIPTOR = 8;

/** @type {Exports} */
let core;

/** Of the request that is being answered. Replies in between go out as 0. */
let presentId = 0;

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

/** @type {(status: number, type: number, address: number, size: number) => void} */
function reply(status, type, address, size) {
  const body = bytesAt(address, size).slice().buffer;
  postMessage({ id: presentId, status, type: textAt(type), body }, [body]);
}

/** @param {Question} question */
function answer({ id, path, query, body }) {
  const pairs = [...new URLSearchParams(query)].flat().map((each) => `${each}\0`).join("");
  const encoder = new TextEncoder();
  const content = new Uint8Array(body || new ArrayBuffer(0));
  const copies = [encoder.encode(path), encoder.encode(pairs), content].map(copyIn);
  presentId = id;
  core.wasm_request(copies[0], copies[1], Number(body !== null), copies[2], content.length);
  presentId = 0;
  for (const each of copies) core.free(each);
}

function tick() {
  core.wasm_tick();
  setTimeout(tick, TICK_MS);
}

/** @param {ArrayBuffer} packed the module, in gzip's format */
async function start(packed) {
  // Debian's TypeScript does not know this class.
  const gunzip = new (Reflect.get(self, "DecompressionStream"))("gzip");
  const module = await new Response(new Response(packed).body?.pipeThrough(gunzip)).arrayBuffer();
  const { instance } = await WebAssembly.instantiate(module, {
    env: { page_reply: reply },
    wasi_snapshot_preview1: new Proxy(system, {
      get: (known, name) => known[String(name)] || (() => WASI_BAD_DESCRIPTOR),
    }),
  });
  core = /** @type {Exports} */ (/** @type {unknown} */ (instance.exports));
  core._initialize();
  if (!core.wasm_start()) throw new Error("the machine did not start");
  onmessage = (event) => answer(event.data);
  postMessage({ isReady: true });
  tick();
}

// The page hears of an exception only if it is thrown outside a promise.
onmessage = (event) => start(event.data).catch((error) => setTimeout(() => { throw error; }));

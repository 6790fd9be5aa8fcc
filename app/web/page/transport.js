// How requests reach `crtmcu serve`. crtmcu.html has wasm/page/transport.js in its place.

export const LOST = "crtmcu does not answer.";

/**
 * @param {string} address
 * @param {string | Blob} [body] makes it a POST
 */
export const send = (address, body) =>
  fetch(address, body === undefined ? {} : { method: "POST", body });

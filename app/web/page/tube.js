// The picture, which the server draws, and what the tube makes of its signals.

import { byId, find, setText } from "./dom.js";
import { request } from "./server.js";

const canvas = find("tube", HTMLCanvasElement);
const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

let version = 0;

export function build() {
  version = 0;
}

/** @param {import("./types.js").Tube} tube */
function verdict(tube) {
  if (!tube.power) return "Power off";
  if (!tube.scanning) return "Deflection off";
  if (tube.muted) return "Muted";
  if (!["red", "green", "blue"].some((gun) => tube.controls[`${gun}_gain`])) return "Gains at 0";
  if (tube.video) return tube.locked && tube.hertz ? "In sync" : "Sync lost";
  return tube.pattern ? "Pattern" : "No video";
}

/** @param {import("./types.js").State} state */
export async function show({ tube }) {
  if (tube.version === version) return;
  const pixels = new Uint8ClampedArray(await (await request("picture")).arrayBuffer());
  context.putImageData(new ImageData(pixels, canvas.width), 0, 0);
  version = tube.version;
  setText(byId("h-rate"), tube.kilohertz ? tube.kilohertz.toFixed(1) : "–");
  setText(byId("v-rate"), tube.hertz ? tube.hertz.toFixed(1) : "–");
  setText(byId("verdict"), verdict(tube));
  canvas.title = tube.osd ?? "";
  canvas.setAttribute("aria-label", `The tube: ${verdict(tube)}\n${canvas.title}`.trim());
}

// Drawing the analyser's screen. Times are in nanoseconds.

import { edgesBy, levelAfter } from "./capture.js";
import { hex } from "./dom.js";
import { spellAddress } from "./i2c.js";

/** @typedef {import("./capture.js").Channel} Channel */
/** @typedef {import("./i2c.js").Transfer} Transfer */
/** @typedef {{from: number, span: number}} View */

/**
 * @typedef {object} Bus
 * @property {Channel} scl
 * @property {Channel} sda
 * @property {Transfer[]} transfers
 * @property {boolean} isConnector
 * @property {import("./types.js").Part[]} parts
 */

/** @typedef {{time: number, name: string}} Mark A cursor, or "T" for the trigger. */

/** The width of the names, in pixels. */
export const GUTTER = 64;

const AXIS = 17;
const TALLEST_ROW = 34;
const MIN_TICK_SPACING = 84;

const style = getComputedStyle(document.documentElement);
/** @param {string} name */
const token = (name) => style.getPropertyValue(`--${name}`);

/** @param {number} time */
export function formatTime(time) {
  const [unit, name] = time >= 1e9 ? [1e9, "s"] : time >= 1e6 ? [1e6, "ms"]
    : time >= 1e3 ? [1e3, "µs"] : [1, "ns"];
  return `${Number((time / unit).toPrecision(4))} ${name}`;
}

class Screen {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {View} view
   */
  constructor(canvas, view) {
    this.view = view;
    this.width = canvas.clientWidth;
    this.height = canvas.clientHeight;
    canvas.width = Math.round(this.width * devicePixelRatio);
    canvas.height = Math.round(this.height * devicePixelRatio);
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.font = `10.5px ${token("mono")}`;
    this.pen.textBaseline = "middle";
    this.perPixel = view.span / (this.width - GUTTER);
  }

  /** @param {number} time */
  xOf(time) {
    const x = GUTTER + Math.floor((time - this.view.from) / this.perPixel);
    return Math.min(Math.max(x, GUTTER), this.width);
  }

  drawAxis() {
    const { pen, view } = this;
    const least = MIN_TICK_SPACING * this.perPixel;
    const decade = 10 ** Math.floor(Math.log10(least));
    const step = decade * ([1, 2, 5].find((each) => each * decade >= least) || 10);
    const first = Math.max(0, Math.ceil(view.from / step) * step);
    const digits = Math.max(0, 9 - Math.floor(Math.log10(step)));
    let labelled = 0;
    for (let time = first; time < view.from + view.span; time += step) {
      const x = this.xOf(time);
      const text = time === first ? `${(time / 1e9).toFixed(digits)} s`
        : `+${formatTime(time - first)}`;
      pen.fillStyle = token("raised");
      pen.fillRect(x, 0, 1, this.height);
      const end = x + 4 + pen.measureText(text).width;
      if (x < labelled || end > this.width) continue;
      pen.fillStyle = token("faint");
      pen.fillText(text, x + 4, AXIS / 2 + 1);
      labelled = end;
    }
  }

  /**
   * It takes a pixel at a time, so that a great many edges cost no more than a few.
   * @param {Channel} channel
   * @param {number} now
   * @param {number} top
   * @param {number} bottom
   */
  drawChannel(channel, now, top, bottom) {
    const { pen, view } = this;
    const first = this.xOf(channel.since);
    const last = this.xOf(now);
    let passed = edgesBy(channel, view.from + (first - GUTTER) * this.perPixel);
    pen.fillStyle = token("green");
    for (let x = first; x < last; x++) {
      const count = edgesBy(channel, view.from + (x + 1 - GUTTER) * this.perPixel);
      const isHigh = levelAfter(channel, count) === 1;
      pen.globalAlpha = count > passed + 1 ? 0.65 : 1;
      if (count > passed) pen.fillRect(x, top, 1, bottom - top + 1);
      else pen.fillRect(x, isHigh ? top : bottom, 1, 1);
      pen.globalAlpha = 0.1;
      if (isHigh) pen.fillRect(x, top, 1, bottom - top);
      passed = count;
    }
    pen.globalAlpha = 1;
  }

  /**
   * @param {{from: number, to: number}} when
   * @param {string[]} texts the first that fits is shown
   * @param {string} colour
   * @param {number} top
   * @param {number} bottom
   */
  drawBox({ from, to }, texts, colour, top, bottom) {
    const { pen } = this;
    const left = this.xOf(from);
    const width = Math.max(this.xOf(to) - left, 1);
    if (to < this.view.from || left >= this.width) return;
    pen.fillStyle = colour;
    pen.globalAlpha = width > 12 ? 0.22 : 0.7;
    pen.fillRect(left, top, width, bottom - top);
    pen.globalAlpha = 1;
    const text = width > 12 &&
      texts.find((each) => pen.measureText(each).width + 1.5 * each.length <= width);
    if (text)
      pen.fillText(text, left + (width - pen.measureText(text).width) / 2, (top + bottom) / 2 + 1);
  }

  /**
   * @param {Transfer[]} transfers
   * @param {number} top
   * @param {number} bottom
   */
  drawTransfers(transfers, top, bottom) {
    for (const transfer of transfers) {
      if (transfer.to < this.view.from || transfer.from > this.view.from + this.view.span) continue;
      for (const message of transfer.messages) {
        message.forEach((byte, index) => {
          const isLastRead = index > 0 && message[0].value & 1;
          const colour = !byte.isAcknowledged && !isLastRead ? "red" : index ? "blue" : "amber";
          const text = index ? hex(byte.value) : spellAddress(byte);
          const texts = [`${text} ${byte.isAcknowledged ? "ACK" : "NAK"}`, text, text.slice(-2)];
          this.drawBox(byte, texts, token(colour), top, bottom);
        });
      }
      for (const time of [transfer.from, transfer.to])
        this.drawBox({ from: time, to: time }, [], token("text"), top, bottom);
    }
  }

  /** @param {Mark} mark */
  drawMark({ time, name }) {
    const { pen, view } = this;
    if (time < view.from || time > view.from + view.span) return;
    const x = this.xOf(time);
    pen.fillStyle = token(name === "T" ? "red" : "amber");
    pen.fillRect(x, 0, 1, this.height);
    pen.fillRect(x - 6, 1, 13, AXIS - 3);
    pen.fillStyle = token("well");
    pen.fillText(name, x - 3, AXIS / 2);
  }
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {import("./capture.js").Capture} capture
 * @param {Bus[]} buses
 * @param {View} view
 * @param {Mark[]} marks
 */
export function drawWaves(canvas, { now, channels }, buses, view, marks) {
  const screen = new Screen(canvas, view);
  if (screen.width <= GUTTER) return;
  const rows = channels.flatMap((channel) =>
    [channel, ...buses.filter((bus) => bus.sda === channel)]);
  const pitch = Math.min(TALLEST_ROW, (screen.height - AXIS - 2) / rows.length);
  screen.drawAxis();
  rows.forEach((row, index) => {
    const top = Math.round(AXIS + (index + 0.18) * pitch);
    const bottom = Math.round(AXIS + (index + 0.82) * pitch);
    screen.pen.fillStyle = token("edges" in row ? "text" : "blue");
    screen.pen.fillText("edges" in row ? row.name : "I2C", 10, (top + bottom) / 2 + 1);
    if ("edges" in row) screen.drawChannel(row, now, top, bottom);
    else screen.drawTransfers(row.transfers, top - 1, bottom + 2);
  });
  for (const mark of marks) screen.drawMark(mark);
}

// What exploring has found. The report is Markdown, of which this shows the little that it uses.

import { byId, changeDetector, make } from "./dom.js";

const NO_REPORT = `## No dump has been explored

Drop a monitor's firmware on the page, or press Open. crtmcu finds its chip and a board on which it
shows a picture, runs it there, and reports here on its keys, outputs and limits.

The dump stays on this computer.`;

const hasChanged = changeDetector();

/** @param {string} text */
const inline = (text) => text.split(/(`[^`]+`|\*\*[^*]+\*\*)/).map((piece, index) => {
  if (index % 2 === 0) return piece;
  if (piece[0] === "`") return make("code", "", piece.slice(1, -1));
  return make("b", "", piece.slice(2, -2));
});

/** @param {string[]} lines */
function makeTable(lines) {
  const rows = lines.filter((line) => !/^[-|: ]+$/.test(line)).map((line, index) =>
    make("tr", "", ...line.split("|").slice(1, -1).map(
      (cell) => make(index ? "td" : "th", "", ...inline(cell.trim())))));
  return make("table", "", ...rows);
}

/** @param {string} block */
function makeBlock(block) {
  const lines = block.split("\n");
  if (block.startsWith("```")) return make("pre", "", lines.slice(1, -1).join("\n"));
  if (block.startsWith("    ")) return make("pre", "", block.replace(/^ {4}/gm, ""));
  if (block.startsWith("#")) return make("h2", "", ...inline(block.replace(/^#+ */, "")));
  if (block.startsWith("|")) return makeTable(lines);
  if (!block.startsWith("- ")) return make("p", "", ...inline(block));
  const items = block.slice(2).split("\n- ");
  return make("ul", "", ...items.map((each) => make("li", "", ...inline(each))));
}

/** @param {import("./types.js").Machine} machine */
export function build({ files }) {
  if (!hasChanged(files.report)) return;
  // The tube stands in for the report's screenshot.
  const blocks = (files.report ?? NO_REPORT).match(/^```[^]*?^```|^#.*|^.+(?:\n.+)*/gm) || [];
  byId("report-text").replaceChildren(
    ...blocks.filter((each) => !each.startsWith("![")).map(makeBlock));
}

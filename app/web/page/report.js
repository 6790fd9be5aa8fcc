// What exploring has found. The report is Markdown, of which this shows the little that it uses.

import { forThePage } from "./advice.js";
import { showPlace } from "./code.js";
import { baseName, byId, changeDetector, make, setText } from "./dom.js";
import { followExploring } from "./exploring.js";
import { act, showError } from "./server.js";

const NO_REPORT = `## No dump has been explored

Drop a monitor's firmware on the page, or press Open. crtmcu finds its chip and a board on which it
shows a picture, runs it there, and reports here on its keys, outputs and limits. If you have read
the monitor's EEPROM too, drop both files together.

The dump stays on this computer.`;

const NOT_EXPLORED = `## This firmware has not been explored

It runs on the chip and the board in the toolbar. If the tube stays dark, press Explore to find a
board that suits it.`;

// Code, bold text, an address, or a video mode.
const MARKED = /(`[^`]+`|\*\*[^*]+\*\*|\$[0-9A-F]{4}\b|\b[\d.]+kHz@\d+(?:\.\d+)?|\b\d+x\d+@\d+)/;

const hasChanged = changeDetector();

/** @type {import("./types.js").Machine} */
let machine;

/** @param {string} text an address or a video mode */
function makeLink(text) {
  const isAddress = text[0] === "$";
  const link = make("button", "link", text);
  link.title = isAddress ? "Show it in Code or Memory" : "Send this video mode";
  link.addEventListener("click", () =>
    (isAddress ? showPlace(text) : act("/input", `video=${text}`)));
  return link;
}

/** @param {string} text */
const inline = (text) => forThePage(text).split(MARKED).map((piece, index) => {
  if (index % 2 === 0) return piece;
  if (piece[0] === "`") return make("code", "", piece.slice(1, -1));
  return piece[0] === "*" ? make("b", "", piece.slice(2, -2)) : makeLink(piece);
});

/**
 * A topic stands once for its rows, and the evidence goes under the finding that it is for.
 * @param {string[]} lines
 */
function makeTable(lines) {
  const [heads, ...rows] = lines.filter((line) => !/^[-|: ]+$/.test(line))
    .map((line) => line.split(/(?<!\\)\|/).slice(1, -1).map((cell) => cell.trim()));
  if (heads[heads.length - 1] !== "Evidence" || heads.length !== 3)
    return make("table", "", ...[heads, ...rows].map((cells, index) =>
      make("tr", "", ...cells.map((cell) => make(index ? "td" : "th", "", ...inline(cell))))));
  return make("table", "claims", ...rows.map(([topic, found, evidence], index) => {
    const isFirst = topic !== rows[index - 1]?.[0];
    const isRepeated = topic === rows[index + 1]?.[0] && evidence === rows[index + 1][2];
    return make("tr", isFirst ? "first" : "", make("th", "", isFirst ? topic : ""), make("td", "",
      make("div", "", ...inline(found)),
      make("div", "label", ...isRepeated ? [] : inline(evidence))));
  }));
}

/** @param {string} block */
function makeBlock(block) {
  const lines = block.split("\n");
  if (block.startsWith("```")) return make("pre", "", lines.slice(1, -1).join("\n"));
  if (block.startsWith("    ")) return make("pre", "", block.replace(/^ {4}/gm, ""));
  if (block.startsWith("#")) return make("h2", "", block.replace(/^#+ */, ""));
  if (block.startsWith("|")) return makeTable(lines);
  if (!block.startsWith("- ")) return make("p", "", ...inline(lines.join(" ")));
  const items = block.slice(2).split("\n- ");
  return make("ul", "", ...items.map((each) => make("li", "", ...inline(each))));
}

/** @param {import("./types.js").Machine} fresh */
export function build(fresh) {
  machine = fresh;
  const { report, hasPicture, isSnapshot } = machine.files;
  const isDump = machine.firmware !== null && !isSnapshot;
  byId("report-bar").hidden = !isDump;
  setText(byId("explore"), report ? "Explore again" : "Explore");
  setText(byId("report-hint"), !report ? "" : hasPicture
    ? "Press an address to see or change it, or a video mode to send it."
    : "No picture was found. The monitor's own EEPROM or another chip may bring one.");
  const text = report ?? (isDump ? NOT_EXPLORED : NO_REPORT);
  if (!hasChanged(text)) return;
  // The tube stands in for the report's screenshot, and the last section is for a terminal.
  const blocks = text.replace(/^## Going on[^]*/m, "").match(/^```[^]*?^```|^#.*|^.+(?:\n.+)*/gm);
  byId("report-text").replaceChildren(
    ...(blocks || []).filter((each) => !each.startsWith("![")).map(makeBlock));
  byId("report-text").scrollTop = 0;
}

// The first time, the chip is still to be found. After that it is the one in the toolbar.
byId("explore").addEventListener("click", async () => {
  if (await act("explore", machine.files.report ? machine.chip : ""))
    followExploring(baseName(machine.firmware || "")).catch(showError);
});

// The library's messages name the command's options. On the page they name its controls.

/** @type {[RegExp, string][]} */
const REWORDINGS = [
  [/ \(--chip [\w-]+\)/g, ""],
  [/Give what you know with --[^.]*\./g,
    "Choose the chip, or drop a board file or the EEPROM's dump, and press Explore again."],
  [/(?:try|use) --(chip|board) /g, "choose the $1 "],
  [/(^|\s)--(chip|board) (?=[a-z\d])/g, "$1the $2 "],
  [/--symbols FILE(?:\.dbg)?/g, "drop the firmware's symbols on the page"],
  [/, for --(?:edid|eeprom|load)\b/g, ""],
  [/(nothing stopped it in [^(]*)\(--for[^)]*\)/g, "$1(press Run to go on without a limit)"],
  [/, then `write --no-checksum FILE`/g, ""],
  [/Ctrl-C stops it\. So does --for.*/g, "Without N it runs in real time, until you press Pause."],
];

// Advice about other programs holds on the page too.
const OWN_OPTION = /(?<!(?:xrandr|ddcutil|ld65)[\w ]*)(?<=^|[\s(`])--[a-z]{2}/;

/**
 * Leaves out each bracket, later sentence or last clause that still names an option.
 * @param {string} line
 */
function withoutOptions(line) {
  const [first, ...later] = line
    .replace(/ \((?:[^()]|\([^()]*\))*\)/g, (bracket) => (OWN_OPTION.test(bracket) ? "" : bracket))
    .split(/(?<=\.) (?=[A-Z])/);
  const option = first.search(OWN_OPTION);
  const clause = option < 0 ? -1 : Math.max(
    first.lastIndexOf("; ", option), first.lastIndexOf(", or ", option));
  return [clause < 0 ? first : first.slice(0, clause),
    ...later.filter((sentence) => !OWN_OPTION.test(sentence))].join(" ");
}

/** @param {string} text a message, or a cell of the report */
export const forThePage = (text) => REWORDINGS
  .reduce((reworded, [pattern, words]) => reworded.replace(pattern, words), text)
  .split("\n").map((line) => (OWN_OPTION.test(line) ? withoutOptions(line) : line)).join("\n");

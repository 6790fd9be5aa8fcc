// The chip, the board, the firmware, and whether the machine runs.

import { byId, find, setText } from "./dom.js";
import { act, notify } from "./server.js";

const INVITATION = "Drop a dump here";

const chip = find("chip", HTMLSelectElement);
const board = find("board", HTMLSelectElement);

let presentChip = "";
let presentBoard = "";
let isPaused = false;
let isReference = true;

/** @param {import("./types.js").Machine} machine */
export function build(machine) {
  if (!chip.length) chip.append(...machine.chips.map((each) => new Option(each.title, each.name)));
  chip.value = presentChip = machine.chip;
  board.replaceChildren(...machine.files.boards.map((each) => new Option(each.title, each.name)),
    new Option("Open a board file…", ""));
  board.value = presentBoard = machine.files.board;
  const path = machine.firmware || "reference";
  setText(byId("firmware"), path.slice(path.lastIndexOf("/") + 1));
  byId("firmware").title = path;
  byId("reference").hidden = isReference = machine.firmware === null;
  document.title = `${machine.title} · crtmcu`;
}

/** @param {string} condition */
function showCondition(condition) {
  const lamp = byId("condition");
  setText(lamp, condition);
  lamp.dataset.state = condition;
  lamp.classList.add("lit");
  document.body.classList.toggle("lost", condition === "Not connected");
}

export const showLost = () => showCondition("Not connected");

/** @param {import("./types.js").State} state */
export function show(state) {
  if (state.failed && byId("condition").dataset.state !== "Stopped") notify(state.halt);
  isPaused = state.paused;
  showCondition(state.failed ? "Stopped" : isPaused ? "Paused" : "Running");
  setText(byId("pause"), isPaused ? "Run" : "Pause");
  setText(byId("clock"), `${state.seconds.toFixed(isPaused ? 7 : 1)} s`);
  setText(byId("client"), state.client || (isReference ? INVITATION : ""));
}

chip.addEventListener("change", async () => {
  if (!await act("chip", chip.value)) chip.value = presentChip;
});
board.addEventListener("change", async () => {
  if (!board.value) byId("open").click();
  if (!board.value || !await act("board", board.value)) board.value = presentBoard;
});
byId("pause").addEventListener("click", () => (isPaused ? act("move", "run") : act("pause")));
byId("restart").addEventListener("click", () => act("restart"));
byId("reference").addEventListener("click", () => act("reference"));

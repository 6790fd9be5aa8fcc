// The computer's video mode, and a field for any other input.

import { changeDetector, find, onEnter } from "./dom.js";
import { act } from "./server.js";

const MODES = [
  "none", "720x400@70", "640x480@60", "640x480@85", "800x600@60", "800x600@75", "800x600@85",
  "1024x768@43", "1024x768@60", "1024x768@75", "1024x768@85", "1152x864@75", "1280x1024@60",
  "1280x1024@75", "1280x1024@85", "1600x1200@75", "1600x1200@85", "1920x1440@75",
];

// The user edits this in the field for any input.
const OTHER = "70kHz@75";

const mode = find("mode", HTMLSelectElement);
const suffixes = [find("sync", HTMLSelectElement), find("dpms", HTMLSelectElement)];
const hasChanged = changeDetector();

/** @param {import("./types.js").State} state */
export function show({ video }) {
  if (!hasChanged(video)) return;
  const [name, ...words] = video.split(",");
  if (![...mode.options].some((each) => each.value === name))
    mode.add(new Option(name || "From the snapshot", name), mode.length - 1);
  mode.value = name;
  const lowered = words.map((word) => word.trim().toLowerCase());
  for (const select of suffixes)
    select.selectedIndex = Math.max(0, [...select.options].findIndex(
      (each) => lowered.includes(each.value)));
}

async function send() {
  if (mode.selectedIndex === mode.length - 1) {
    hasChanged(null);
    const input = find("input", HTMLInputElement);
    input.value = `video=${OTHER}`;
    input.focus();
    input.setSelectionRange("video=".length, input.value.length);
    return;
  }
  const words = [mode.value, ...suffixes.map((each) => each.value).filter(Boolean)];
  // After a refusal, the next state puts the choices back.
  if (!await act("/input", `video=${words.join(",")}`)) hasChanged(null);
}

mode.append(...MODES.map((name) => new Option(name, name)), new Option("Other rates…"));
for (const select of [mode, ...suffixes]) select.addEventListener("change", send);
onEnter("input", async (text, input) => {
  if (text && await act("/input", text)) input.select();
});

// Which instrument is on show. The address keeps it, so that it lasts through a reload.

import { byId, rove } from "./dom.js";
import { actions } from "./server.js";

const NAMES = [
  "controls", "pins", "registers", "code", "findings", "memory", "activity", "report",
];

let present = NAMES[0];

export const chosen = () => present;

/** @param {string} name */
export function choose(name) {
  present = name;
  for (const each of NAMES) {
    byId(each).hidden = each !== name;
    byId(`tab-${each}`).setAttribute("aria-selected", String(each === name));
    byId(`tab-${each}`).tabIndex = each === name ? 0 : -1;
  }
  history.replaceState(null, "", name === NAMES[0] ? location.href.split("#")[0] : `#${name}`);
  actions.dispatchEvent(new Event("acted"));
}

for (const name of NAMES) {
  const tab = byId(`tab-${name}`);
  tab.addEventListener("focus", () => choose(name));
  tab.addEventListener("click", () => {
    tab.focus();
    choose(name);
  });
}
rove(byId("tabs"), "ArrowLeft", "ArrowRight");
choose(NAMES.find((name) => location.hash === `#${name}`) || present);

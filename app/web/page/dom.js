// Making and finding elements. Text only ever goes in as text, never as markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} "${id}"`);
  return found;
}

/** @param {string} id */
export const byId = (id) => find(id, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * Leaves equal text alone, so that a selection lasts and a screen reader stays quiet.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Gives a test of whether a value differs from the one before.
 * @returns {(value: unknown) => boolean}
 */
export function changeDetector() {
  let last = "";
  return (value) => {
    const before = last;
    last = JSON.stringify(value);
    return last !== before;
  };
}

/**
 * Acts on Enter in the input `id`, whose form is `id`-form.
 * @param {string} id
 * @param {(text: string, input: HTMLInputElement) => unknown} action
 */
export function onEnter(id, action) {
  const input = find(id, HTMLInputElement);
  byId(`${id}-form`).addEventListener("submit", (event) => {
    event.preventDefault();
    action(input.value.trim(), input);
  });
}

/**
 * Makes a group's buttons one stop for Tab, with the arrow keys to move among them.
 * @param {HTMLElement} group
 * @param {string} back
 * @param {string} forth
 */
export function rove(group, back, forth) {
  const buttons = () => [...group.querySelectorAll("button")];
  group.addEventListener("focusin", (event) => {
    if (!(event.target instanceof HTMLButtonElement)) return;
    for (const each of buttons()) each.tabIndex = each === event.target ? 0 : -1;
  });
  group.addEventListener("keydown", (event) => {
    if (event.key !== back && event.key !== forth) return;
    const all = buttons();
    const present = all.findIndex((each) => each === event.target);
    const next = all[present + (event.key === back ? -1 : 1)];
    if (next) next.focus();
    event.preventDefault();
  });
}

/**
 * The button whose data-key this is, unless the key is being typed into something.
 * @param {KeyboardEvent} event
 */
export function buttonFor(event) {
  const { target } = event;
  const isTyping = target instanceof HTMLInputElement && target.type !== "range";
  if (event.ctrlKey || event.metaKey || event.altKey || !event.key) return undefined;
  if (isTyping && event.key !== "Escape") return undefined;
  return [...document.querySelectorAll("button")].find(
    (each) => (each.dataset.key || "").toLowerCase() === event.key.toLowerCase());
}

/**
 * @param {number} value
 * @param {number} digits
 */
export const hex = (value, digits = 2) => value.toString(16).toUpperCase().padStart(digits, "0");

/** @param {number} milliseconds */
export const sleep = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));

/**
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(make("a", ""), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

/**
 * Editors on Windows may save UTF-16, which begins with a byte-order mark.
 * @param {File} file
 */
export async function readText(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { 0xFFFE: "utf-16le", 0xFEFF: "utf-16be" }[bytes[0] << 8 | bytes[1]];
  return new TextDecoder(encoding).decode(bytes);
}

/**
 * Makes the button `id` ask for files, through the input `id`-file.
 * @param {string} id
 * @param {(name: string, text: string) => unknown} action for each file
 */
export function onTextFiles(id, action) {
  const picker = find(`${id}-file`, HTMLInputElement);
  byId(id).addEventListener("click", () => picker.click());
  picker.addEventListener("change", async () => {
    for (const file of picker.files || []) await action(file.name, await readText(file));
    picker.value = "";
  });
}

/**
 * Makes a button switch something on and off.
 * @param {string} id
 * @param {(isOn: boolean) => void} action
 */
export function onToggle(id, action) {
  const button = byId(id);
  button.addEventListener("click", () => {
    const isOn = button.getAttribute("aria-pressed") !== "true";
    button.setAttribute("aria-pressed", String(isOn));
    action(isOn);
  });
}

/** @param {string} path */
export const baseName = (path) => path.replace(/^.*[/\\]/, "");

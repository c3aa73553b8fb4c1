// All text reaches the page through here, and always as text: it comes from the network.

export const byId = (id) => document.getElementById(id);
export const words = (name) => name.replaceAll("_", " ").toLowerCase();
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const percent = (share) => (share === null ? "–" : `${Math.round(100 * share)} %`);
export const millis = (seconds, digits = 0) => (seconds === null ? "–" : `${(1000 * seconds).toFixed(digits)} ms`);

export function minutes(seconds, digits = 0) {
  const cut = Math.floor(Math.max(seconds, 0) * 10 ** digits + 1e-6) / 10 ** digits;
  return `${Math.floor(cut / 60)}:${(cut % 60).toFixed(digits).padStart(digits ? digits + 3 : 2, "0")}`;
}

export function write(element, text) {
  if (element.textContent !== String(text)) element.textContent = text;
}

export const setText = (id, text) => write(byId(id), text);

/** Writes each text into the part of `element` that has its key as a class. */
export function writeParts(element, texts) {
  for (const [name, text] of Object.entries(texts)) write(element.querySelector(`.${name}`), text);
}

/** Gives `parent` one child per item, reusing those it has, so that focus and selection survive.
 * `kind` is a tag, or # and the id of a template. */
export function fill(parent, kind, items, show = write) {
  const make = () =>
    kind[0] === "#" ? byId(kind.slice(1)).content.firstElementChild.cloneNode(true) : document.createElement(kind);
  while (parent.children.length > items.length) parent.lastElementChild.remove();
  while (parent.children.length < items.length) parent.append(make());
  [...parent.children].forEach((child, index) => show(child, items[index], index));
}

export const setList = (id, texts) => fill(byId(id), "li", texts);

export function setOptions(id, values, label = (value) => sentence(words(value))) {
  fill(byId(id), "option", values, (option, value) => {
    option.value = value;
    write(option, label(value));
  });
}

let toastTimer;

/** Says for a few seconds how something that the user did has turned out. */
export function toast(text, failed = false) {
  setText("toast", failed ? `⚠ ${text}` : text);
  byId("toast").classList.toggle("failed", failed);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(setText, failed ? 8000 : 3000, "toast", "");
}

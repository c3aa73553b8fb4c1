// All text reaches the page through here, and always as text: it comes from the network.

export const words = (name) => name.replaceAll("_", " ").toLowerCase();
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

function write(element, text) {
  if (element.textContent !== String(text)) element.textContent = text;
}

/** Gives `parent` one child per item, reusing those it has, so that a selection survives. */
function fill(parent, tag, items, show) {
  while (parent.children.length > items.length) parent.lastElementChild.remove();
  while (parent.children.length < items.length) parent.append(document.createElement(tag));
  items.forEach((item, index) => show(parent.children[index], item));
}

export function setText(id, text) {
  write(document.getElementById(id), text);
}

export function setList(id, texts) {
  fill(document.getElementById(id), "li", texts, write);
}

export function setRows(id, rows) {
  fill(document.getElementById(id), "tr", rows, (row, cells) => fill(row, "td", cells, write));
}

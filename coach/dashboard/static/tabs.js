import { byId } from "./dom.js";
import { update } from "./page.js";

const tabs = [...document.querySelectorAll("[role=tab]")];
const panelOf = (tab) => tab.getAttribute("aria-controls");

export function setUpTabs() {
  for (const tab of tabs) {
    tab.onclick = () => update({ tab: panelOf(tab) });
    tab.onkeydown = (event) => {
      const shown = tabs.filter((each) => each.offsetParent);
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!step) return;
      event.stopPropagation();
      const next = shown.at((shown.indexOf(tab) + step) % shown.length);
      next.focus();
      next.click();
    };
  }
}

export function showTabs(_, page) {
  for (const tab of tabs) {
    const open = panelOf(tab) === page.tab;
    if (tab.ariaSelected === String(open)) continue;
    tab.ariaSelected = open;
    tab.tabIndex = open ? 0 : -1;
    byId(panelOf(tab)).hidden = !open;
  }
}

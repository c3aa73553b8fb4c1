// The list of a recording's events. It is no <select>, whose options cannot wrap.
import { byId, fill, minutes, writeParts } from "./dom.js";

const STEPS = { ArrowUp: -1, ArrowDown: 1, Home: -Infinity, End: Infinity };

/** `onChoice` gets the event that the user picks. */
export function eventList(onChoice) {
  const list = byId("event-list");
  let [events, chosen] = [[], -1];

  const reveal = (block) => list.offsetParent && list.children[chosen]?.scrollIntoView({ block, container: "nearest" });

  function mark(index) {
    if (index === chosen) return;
    list.children[chosen]?.setAttribute("aria-selected", false);
    list.children[index]?.setAttribute("aria-selected", true);
    list.setAttribute("aria-activedescendant", list.children[index]?.id ?? "");
    chosen = index;
  }

  function choose(index) {
    mark(index);
    reveal("nearest");
    onChoice(events[index]);
  }

  list.onkeydown = (event) => {
    if (!STEPS[event.key] || !events.length) return;
    event.preventDefault();
    choose(Math.max(0, Math.min(chosen + STEPS[event.key], events.length - 1)));
  };
  new IntersectionObserver(() => reveal("center")).observe(byId("events"));

  return {
    show(listed) {
      mark(-1);
      events = listed;
      fill(list, "#event", events, (row, { time, text }, index) => {
        writeParts(row, { when: minutes(time, 1), what: text });
        Object.assign(row, { id: `event-${index}`, onclick: () => choose(index) });
      });
    },
    /** Of several events at one time, the chosen one stays chosen, or arrow keys could not pass them. */
    follow(time, tolerance) {
      if (events[chosen]?.time !== time) mark(events.findLastIndex((event) => event.time <= time + tolerance));
    },
  };
}

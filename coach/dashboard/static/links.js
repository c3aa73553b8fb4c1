import { byId, fill, millis, percent, setText, write } from "./dom.js";

const share = (part, whole = 1) => `${(100 * Math.min(part / whole, 1)).toFixed(1)}%`;

/** Each slot of the round, and a mark where its member's newest frame arrived. */
function showRound({ round, slots, dropped }) {
  setText("round-length", `· round of ${millis(round)}`);
  const counts = Object.entries(dropped).map(([reason, count]) => `${count} ${reason}`);
  byId("round-length").title = `Frames dropped: ${counts.join(", ") || "none"}`;
  fill(byId("round"), "#slot", slots, ({ children: [box, mark] }, { member, start, end, arrival }) => {
    write(box, member || "C");
    box.title = `${member ? `Robot ${member}` : "The coach"} sends ${millis(start * round, 1)} into the round`;
    Object.assign(box.style, { left: share(start), width: share(end - start) });
    mark.hidden = arrival === null;
    mark.style.left = share(arrival);
  });
}

function showBandwidth({ bandwidth, limit }) {
  const megabits = (bits, digits) => (bits / 1e6).toFixed(digits);
  byId("bandwidth-bar").style.width = share(bandwidth, limit);
  setText("bandwidth", `${megabits(bandwidth, 2)} of ${megabits(limit, 1)} Mbit/s · ${percent(bandwidth / limit)}`);
}

function showRefereeLink({ state, address, label, world_state_rate: rate }) {
  const link = {
    none: "None set",
    down: `⚠ No link to ${address}`,
    waiting: `⚠ Waiting for ${address}`,
    up: `✓ ${address}`,
  };
  setText("referee-link", link[state]);
  byId("referee-link").title = label ? `Connected as ${label}` : "";
  setText("world-state-rate", state === "up" ? `World state at ${rate?.toFixed(0) ?? "…"} Hz` : "No world state sent");
}

export function showLinks({ link, referee }) {
  showRound(link);
  showBandwidth(link);
  showRefereeLink(referee);
}

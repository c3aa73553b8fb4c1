/** What the views draw from: the coach's words, and what the user has chosen. */
export const page = {
  session: null,
  state: null,
  robot: null,
  tab: "why",
  hidden: new Set(),
  /** The mu-field on show: { values, best, low, high, ... }. */
  heat: null,
  /** { from, to } while something is being dragged. */
  drag: null,
};

const views = [];
let repaint = null;

export const addViews = (...more) => views.push(...more);
export const selected = () => page.state?.robots.find(({ id }) => id === page.robot);

/** Changes the page. However many changes come, the views run once for each repaint. */
export function update(changes = {}) {
  Object.assign(page, changes);
  repaint ??= requestAnimationFrame(() => {
    repaint = null;
    if (!page.state || !page.session) return;
    page.robot ??= firstChoice(page.state.robots);
    for (const view of views) view(page.state, page);
  });
}

function firstChoice(robots) {
  return (robots.find(({ role }) => role === "attacker") ?? robots.at(-1))?.id ?? null;
}

// A view is a function of the state and the page. To add to the page, write one and list it here.
import { ask, setToken, takeTokenFromAddress } from "./api.js";
import { byId, toast } from "./dom.js";
import { setUpDragging } from "./drag.js";
import { setUpDriving, showDriving } from "./drive.js";
import { setUpEditor, showEditor } from "./editor.js";
import { setUpFaults, showFaults } from "./faults.js";
import { fieldView } from "./field.js";
import { LAYERS, showLayerSwitches } from "./layers.js";
import { setUpLearning, showLearning } from "./learning.js";
import { showLinks } from "./links.js";
import { follow } from "./live.js";
import { result, showProblems, showReferee, showScoreboard } from "./match.js";
import { addViews, page, update } from "./page.js";
import { showPlays } from "./plays.js";
import { setUpPractice, setUpStopAll, showPractice } from "./practice.js";
import { startPlayer } from "./replay.js";
import { setUpRobotKeys, showRobots } from "./robots.js";
import { showSafety } from "./safety.js";
import { setUpTabs, showTabs } from "./tabs.js";
import { showWhy } from "./why.js";

const RETRY_MS = 500;

const handlers = {
  onOpen: () => loadSession().catch(handlers.onLost),
  onState(state) {
    document.body.classList.remove("offline", "ended");
    update({ state, trouble: null });
  },
  onLost({ message = "The coach does not answer." } = {}) {
    document.body.classList.add(result(page.state) ? "ended" : "offline");
    update({ trouble: page.session?.mode === "replay" ? message : `${message} Trying again…` });
    showProblems(page.state, page);
  },
};

async function loadSession() {
  const session = await ask("session");
  document.body.dataset.mode = session.mode;
  byId("token-form").hidden = session.may_control;
  update({ session });
  return session;
}

async function unlock(event) {
  event.preventDefault();
  setToken(byId("token").value);
  await handlers.onOpen();
  if (!page.session.may_control) toast("That is not this coach's token.", true);
}

async function start() {
  const session = await loadSession().catch(handlers.onLost);
  if (!session) return setTimeout(start, RETRY_MS);
  const field = fieldView(byId("field"), LAYERS);
  addViews(showScoreboard, showProblems, showRobots, showTabs, showWhy, showEditor, showReferee);
  addViews(showPlays, showLearning, showLayerSwitches, field.show);
  addViews(showSafety);
  setUpTabs();
  setUpRobotKeys();
  setUpEditor();
  setUpLearning();
  setUpDragging(byId("field"), field.pointAt);
  new ResizeObserver(() => update()).observe(byId("pitch"));
  if (session.mode === "replay") return startPlayer(session, handlers);
  setUpPractice(session);
  setUpDriving(session);
  addViews(showDriving);
  setUpFaults(session);
  addViews(showFaults);
  addViews(showLinks, showPractice);
  follow(handlers);
}

takeTokenFromAddress();
addEventListener("hashchange", () => {
  takeTokenFromAddress();
  handlers.onOpen();
});
byId("token-form").onsubmit = unlock;
setUpStopAll();
start();

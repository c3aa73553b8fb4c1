// A view is a function of the state. To add to the page, write one and list it here.
import { showProblems, showReferee, showRobots, showScoreboard } from "./panels.js";
import { fieldView } from "./field.js";
import { drawBall, drawOpponents, drawRobots, drawTargets } from "./layers.js";
import { follow } from "./live.js";
import { drawPitch } from "./pitch.js";

const layers = [drawPitch, drawTargets, drawOpponents, drawRobots, drawBall];
const showField = fieldView(document.getElementById("field"), layers);
const views = [showScoreboard, showProblems, showRobots, showReferee, showField];

follow({
  onState(state) {
    document.body.classList.remove("offline");
    for (const view of views) view(state);
  },
  onLost() {
    document.body.classList.add("offline");
    showProblems({ problems: ["The coach does not answer. Trying again…"] });
  },
});

"""Studies: methods compared over many seeds, each figure beside its target."""

from importlib import import_module

from teamrt.studies.study import Study

#: One module each, holding a `STUDY`. Its name is the module's, with hyphens.
_MODULES = (
    "motion.settle",
    "motion.turn_and_drive",
    "motion.on_time",
    "motion.crossing",
    "motion.trap",
    "motion.stuck",
    "motion.routes",
    "ball.rolling_ball",
    "ball.random_balls",
    "ball.awkward_balls",
    "ball.dribbling",
    "ball.ball_tracking",
    "calibration",
    "one_fault",
    "one_twos",
    "bringup.floor_test",
    "link.link_slots",
    "link.link_stop",
    "link.link_traffic",
    "keeper.keeper_report",
    "push.push_corner",
    "push.push_speed",
    "push.push_time",
    "keeper.keeper_shots",
    "keeper.keeper_sweep",
    "rough.pass_speed",
    "rough.false_opponents",
    "safety.miswiring",
    "safety.braking",
    "safety.false_locks",
)
_BY_NAME = {module.rpartition(".")[2].replace("_", "-"): module for module in _MODULES}


def study_names() -> list[str]:
    return list(_BY_NAME)


def load_study(name: str) -> Study:
    study: Study = import_module(f"{__name__}.{_BY_NAME[name]}").STUDY
    return study

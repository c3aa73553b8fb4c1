"""Studies: methods compared over many seeds, each figure beside its goal."""

from importlib import import_module

from teamrt.sim.studies.study import Study

#: One module each, holding a `STUDY`. Its name is the module's, with hyphens.
_MODULES = (
    "settle",
    "turn_and_drive",
    "on_time",
    "crossing",
    "trap",
    "stuck",
    # Motion above, ball control below.
    "rolling_ball",
    "random_balls",
    "dribbling",
    # Ball control above, the world model below.
    "ball_tracking",
    "calibration",
    "link_slots",
    "link_stop",
    "link_traffic",
    # The world model above, the football below.
    "keeper_report",
    "push_corner",
    "push_speed",
    "push_time",
    "keeper_shots",
    "keeper_sweep",
)


def study_names() -> list[str]:
    return [module.replace("_", "-") for module in _MODULES]


def load_study(name: str) -> Study:
    study: Study = import_module(f"{__name__}.{name.replace('-', '_')}").STUDY
    return study

"""The built-in skills, by the names that `team.toml` uses for them."""

from roles.skills.ball import GetBall, LineUp, Pass, Receive, Shoot
from roles.skills.position import Defend, KeepGoal, Park, Support
from teamrt.decide.skill import skill_name

SKILLS: dict[str, type] = {
    skill_name(skill): skill
    for skill in (GetBall, Shoot, Pass, Receive, LineUp, Support, Defend, KeepGoal, Park)
}

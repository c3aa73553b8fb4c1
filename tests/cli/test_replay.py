import json
import re
import tomllib
from pathlib import Path

import pytest
from attrs import evolve
from mcap.reader import make_reader

from coach.dashboard.state import match_state
from coach.dashboard.weights import WeightBook
from coach.journal import JournalledCoach, Replanner
from coach.replay.recorded import RecordedSource
from teamrt.cli.simulation import run, software
from teamrt.config.settings import Settings
from teamrt.game.commands import Call, Command
from teamrt.game.state import Period, Phase
from teamrt.geometry import Pose, Vec
from teamrt.link.messages import Heard, RobotReport
from teamrt.motion.navigator import Navigator
from teamrt.record import writer
from teamrt.record.codec import decode, encode
from teamrt.record.entries import CoachInput
from teamrt.record.reader import open_recording
from teamrt.record.recorder import recording
from teamrt.sim.drill import DrillCall, load_drill
from teamrt.sim.lockstep import Simulation
from tests.record import runs

FIXTURES = Path(__file__).parents[1] / "record" / "fixtures"
CALLS = (
    DrillCall(0.2, Command.DROP_BALL),
    DrillCall(0.5, Command.START),
    DrillCall(2.5, Command.STOP),
    DrillCall(2.7, Command.GOAL, "us"),
)


@pytest.fixture(scope="module")
def match(tmp_path_factory):
    """A recording, and the truth of its run."""
    path, truths = tmp_path_factory.mktemp("replay") / "run.mcap", []
    simulation = Simulation.of_drill(software(path), evolve(runs.DRILL, referee=CALLS))
    run(simulation, None, lambda snapshot: truths.append(snapshot.truth), path)
    return path, truths


def test_the_summary(teamrt, match):
    summary = json.loads(teamrt("replay", match[0], "--json").stdout)
    assert (summary["duration"], summary["score"]) == (3.0, {"us": 1, "them": 0})
    states = {"stopped": 0.7, "positioning": 0.3, "started": 2.0}
    assert summary["states"] == pytest.approx(states, abs=0.06)
    said = [event["text"] for event in summary["events"] if event["kind"] in ("referee", "goal")]
    assert said == ["DROP_BALL", "START", "STOP", "GOAL us", "Score 1 - 0"]
    assert (summary["members"], summary["warnings"]) == (["coach", "robot 2", "robot 3"], [])


def test_moments_and_steps_in_any_order(match):
    path, truths = match
    with open_recording(path) as opened:
        source = RecordedSource(opened)
        for index in (120, 30, 150, 75):
            moment = source.moment(truths[index].time)
            assert moment.truth == truths[index]
            assert [each.message.robot for each in moment.heard] == [2, 3]
        assert moment.orders.game.phase is Phase.STARTED
        assert moment.heard[0].message.detail.verdicts
        assert [source.step(1.0, True), source.step(1.0, False)] == pytest.approx([1.02, 0.98])
        assert [source.step(3.0, True), source.step(0.0, False)] == [3.0, 0.0]


def test_a_drill_misses_no_robot_that_was_never_in_it(match):
    with open_recording(match[0]) as opened:
        source = RecordedSource(opened)
        state = match_state(source.moment(1.0), WeightBook(source.settings))
    assert (state["roster"], state["problems"]) == ([2, 3], [])
    assert [call["time"] for call in state["calls"]] == pytest.approx([0.2, 0.5], abs=0.05)


def test_one_robots_file_shows_the_others_as_it_heard_them(tmp_path):
    with recording(runs.member(tmp_path), 0.0) as keep:
        for cycle in runs.cycles():
            keep(*cycle)
    with open_recording(next(tmp_path.iterdir())) as opened:
        moment = RecordedSource(opened).moment(2.0)
    assert moment.orders.game.phase is Phase.STARTED
    assert [(h.message.robot, 0 <= 2.0 - h.time < 0.15) for h in moment.heard] == [
        (2, True),
        (3, True),
    ]


def test_unchanged_code_decides_the_same(teamrt):
    teamrt("sim", "--duration", 1, "--opponent", "self", "--link-loss", 0.3, "--record", "m.mcap")
    result = json.loads(teamrt("replay", "m.mcap", "--verify", "--json").stdout)
    assert (result["same"], result["complete"], len(result["members"])) == (True, True, 12)
    assert min(each["checked"] for each in result["members"].values()) >= 20


def test_the_least_change_is_found_where_it_starts(teamrt, match, monkeypatch):
    steer = Navigator.steer

    def askew(self, world, *more):
        steering = steer(self, world, *more)
        if world.me.robot == 3 and world.time >= 1.5:
            return evolve(
                steering,
                field_velocity=evolve(
                    steering.field_velocity, omega=steering.field_velocity.omega + 1e-12
                ),
            )
        return steering

    monkeypatch.setattr(Navigator, "steer", askew)
    result = teamrt("replay", match[0], "--verify", "--json")
    found = json.loads(result.stdout)["difference"]
    assert (result.returncode, found["member"]) == (1, "robot 3")
    assert found["field"] == "setpoint.velocity.omega"
    assert 1.5 <= found["time"] < 1.54
    assert teamrt("replay", match[0], "--verify", "--tolerance", 1e-6).returncode == 0


def test_other_settings_can_be_tried(teamrt, match, tmp_path):
    (tmp_path / "slow.toml").write_text("[platform]\nmax_acceleration = 1.0\n")
    result = teamrt("replay", match[0], "--verify", "--config", "slow.toml")
    assert (result.returncode, "First difference: robot" in result.stdout) == (1, True)


def test_all_that_a_coach_is_told_is_told_again():
    plans = []
    coach = JournalledCoach(Settings()).on_orders(lambda *plan: plans.append(plan))
    steps = (
        lambda: coach.tracker.resume(Period.SECOND_HALF),
        lambda: coach.hear(Heard(RobotReport(2, Pose(0, 0, 0)), 0.1)),
        lambda: coach.referee(Call(Command.GOAL, "us"), 0.2),
        lambda: coach.planner.force(2, "manual", place=Vec(1, 2)),
        lambda: setattr(coach, "hold", "wait"),
    )
    for index, step in enumerate(steps):
        step()
        coach.orders(index / 10)
    again = Replanner(Settings())
    assert [again(decode(encode(given), CoachInput)) for given, _ in plans] == [o for _, o in plans]
    assert (plans[-1][1].game.our_goals, plans[-1][1].assignments[0].place) == (1, Vec(1, 2))


def test_a_moment_is_saved_as_a_drill_that_runs(teamrt, match, tmp_path):
    path, truths = match
    assert teamrt("replay", path, "--at", 0.4, "--save-drill", "d.toml").returncode == 0
    text = (tmp_path / "d.toml").read_text()
    drill, pose = tomllib.loads(text), truths[20].robot(3).pose
    assert drill["robots"][1]["pose"] == pytest.approx([pose.x, pose.y, pose.heading], abs=1e-3)
    assert [call["command"] for call in drill["referee"]] == ["DROP_BALL", "START"]
    assert teamrt("replay", path, "--at", 1, "--save-drill", "d.toml").returncode == 2
    (tmp_path / "d.toml").write_text(re.sub("duration = .*", "duration = 0.2", text, count=1))
    assert teamrt("drill", "d.toml").returncode == 0


def test_a_saved_drill_keeps_the_recorded_settings(teamrt, tmp_path):
    tables = "[platform]\npreset = 'omni4'\nmax_speed = 2.5\n[team]\nrobots = [7, 8]\n"
    (tmp_path / "own.toml").write_text(tables)
    teamrt("sim", "--duration", 0.2, "--config", "own.toml", "--record", "m.mcap")
    teamrt("replay", "m.mcap", "--at", 0.1, "--save-drill", "d.toml")
    settings = load_drill(tmp_path / "d.toml").applied_to(Settings())
    assert (settings.platform.preset, settings.platform.max_speed) == ("omni4", 2.5)
    assert settings.team.robots == (7, 8)


def test_the_team_key_is_not_recorded(teamrt, tmp_path):
    teamrt("init")
    teamrt("sim", "--duration", 0.2, "--record", "m.mcap")
    key = max((tmp_path / "team.key").read_bytes().split(), key=len)
    with (tmp_path / "m.mcap").open("rb") as file:
        stored = b"".join(message.data for *_, message in make_reader(file).iter_messages())
    assert b"team.key" in stored
    assert key not in stored


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("*.mcap")), ids=lambda path: path.name)
def test_a_recording_of_an_earlier_release_opens_whole(teamrt, path):
    """Today's tactics may decide otherwise, but every entry must still be understood."""
    with path.open("rb") as file:
        stored = make_reader(file).get_summary().statistics.message_count
    with open_recording(path) as opened:
        kinds = dict(opened.run.topics())
        values = [opened.decoded(entry, kinds[entry.topic]) for entry in opened.entries(kinds)]
        assert (len(values), {*map(type, values)}) == (stored, {*kinds.values()})
        ball = RecordedSource(opened).moment(0.1).truth.ball
    assert ball.position == Vec(6.0, 0.0)
    assert json.loads(teamrt("replay", path, "--json").stdout)["score"] == {"us": 1, "them": 0}
    assert json.loads(teamrt("replay", path, "--verify", "--json").stdout)["files"] == [str(path)]
    assert teamrt("calibrate", path).returncode == 0


def test_a_newer_format_asks_for_an_upgrade(teamrt, monkeypatch):
    monkeypatch.setattr(writer, "FORMAT", 99)
    teamrt("sim", "--duration", 0.1, "--record", "m.mcap")
    result = teamrt("replay", "m.mcap", "--json")
    assert (result.returncode, "99 is newer" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["replay", "none.mcap"], "No such file"),
        (["replay", "."], "is not a file"),
        (["replay", "junk.mcap"], "no MCAP file"),
        (["calibrate", "junk.mcap"], "no MCAP file"),
        (["replay", "junk.zip"], "cannot be unzipped"),
        (["replay", "junk.msl"], "no world state"),
        (["replay", "junk.msl", "--verify"], "holds no inputs"),
        (["replay", "junk.mcap", "--at", 1], "go together"),
        (["sim", "--record", "no/such.mcap"], "--record: cannot write"),
        (["drill", "goto", "--record", "x", "--trace", "x"], "in use"),
    ],
)
def test_bad_input(teamrt, tmp_path, arguments, words):
    for suffix in ("mcap", "zip", "msl"):
        (tmp_path / f"junk.{suffix}").write_text("junk")
    result = teamrt(*arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert words in result.stderr

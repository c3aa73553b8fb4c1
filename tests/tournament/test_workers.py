import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from attrs import evolve

from teamrt.cli.simulation import SOFTWARE
from teamrt.config.load import load_configuration
from teamrt.errors import InputError
from teamrt.sim.lockstep import Simulation
from teamrt.tournament.schedule import Entrant, schedule
from teamrt.tournament.workers import Abandoned, play, play_here, play_on_cluster

PAIR = load_configuration(None, {"team": {"robots": [1, 2]}})


def planned(matches, *opponents):
    terms = {"matches": matches, "first_seed": 7, "duration": 1.0, "link_loss": 0.0}
    return schedule([("pair", PAIR)], opponents, **terms)


def by_fixture(outcomes):
    return {each.fixture: each.statistics for each in outcomes}


def test_pairings_take_turns_and_only_different_configurations_swap():
    other = Entrant("other", load_configuration(None))
    fixtures = [match.fixture for match in planned(2, Entrant("self", PAIR), other)]
    assert [(each.pairing.opponent, each.seed, each.swapped) for each in fixtures] == [
        ("self", 7, False),
        ("other", 7, False),
        ("self", 8, False),
        ("other", 7, True),
    ]


def test_a_swapped_match_is_counted_for_the_pairings_team(monkeypatch):
    from teamrt.sim.judge import Goal

    def with_a_home_goal(simulation):
        goal = Goal(time=0.0, team="us")
        yield evolve(next(simulation._snapshots), rulings=(goal,))
        homes.append(len(simulation.teams["us"].agents))

    homes = []
    monkeypatch.setattr(Simulation, "__iter__", with_a_home_goal)
    matches = planned(2, Entrant("five", load_configuration(None)))
    assert [play(SOFTWARE, match).margin for match in matches] == [1, -1]
    assert homes == [2, 5]


def test_a_match_that_raises_does_not_end_the_others():
    broken = evolve(SOFTWARE, make_coach=lambda _settings: 1 / 0)
    outcomes = list(play_here(broken, planned(2, Entrant("idle")), 1))
    assert [type(each) for each in outcomes] == [Abandoned] * 2
    assert "ZeroDivisionError" in outcomes[0].reason


def test_processes_give_the_results_of_one():
    matches = planned(2, Entrant("idle"))
    assert by_fixture(play_here(SOFTWARE, matches, 2)) == by_fixture(
        play_here(SOFTWARE, matches, 1)
    )


def test_a_cluster_that_loses_a_worker_gives_the_same_results(tmp_path):
    from distributed import Client, LocalCluster

    matches = planned(6, Entrant("chaser"))
    with ExitStack() as stack:
        cluster = LocalCluster(
            n_workers=0, host="127.0.0.1", scheduler_port=0, dashboard_address="127.0.0.1:0"
        )
        address = stack.enter_context(cluster).scheduler_address
        options = "--nthreads 1 --no-nanny --no-dashboard --host 127.0.0.1 --death-timeout 60"
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, *options.split()]
        command += ["--dashboard-address", "127.0.0.1:0", "--local-directory", tmp_path]
        workers = [stack.enter_context(subprocess.Popen(command)) for _ in range(2)]
        for worker in workers:
            stack.callback(worker.kill)
        client = stack.enter_context(Client(address))
        client.wait_for_workers(2, timeout=120)
        outcomes = play_on_cluster(SOFTWARE, matches, address)
        first = next(outcomes)
        busiest = max(client.processing().items(), key=lambda item: len(item[1]))
        assert busiest[1], "the worker must die with a match in hand"
        pid = client.run(os.getpid, workers=[busiest[0]])[busiest[0]]
        next(worker for worker in workers if worker.pid == pid).kill()
        assert by_fixture([first, *outcomes]) == by_fixture(play_here(SOFTWARE, matches, 1))

        fixture = matches[0].fixture
        stale = evolve(fixture, pairing=evolve(fixture.pairing, code="other"))
        with pytest.raises(InputError, match="other teamrt code"):
            list(play_on_cluster(SOFTWARE, [evolve(matches[0], fixture=stale)], address))

        own = load_configuration(None, {"tactics": {"skills": ["only_here:Skill"]}})
        with pytest.raises(InputError, match=r"a worker lacks a module.*only_here.*PYTHONPATH"):
            list(play_on_cluster(SOFTWARE, [evolve(matches[0], team=own)], address))


def test_a_cluster_without_workers_waits_until_its_scheduler_goes(caplog):
    from distributed import LocalCluster

    matches = planned(2, Entrant("idle"))
    with (
        ThreadPoolExecutor(1) as thread,
        LocalCluster(
            n_workers=0, host="127.0.0.1", scheduler_port=0, dashboard_address="127.0.0.1:0"
        ) as cluster,
    ):
        playing = thread.submit(list, play_on_cluster(SOFTWARE, matches, cluster.scheduler_address))
        deadline = time.monotonic() + 60
        while len(cluster.scheduler.tasks) < len(matches):
            assert time.monotonic() < deadline
            time.sleep(0.02)
        assert "no worker yet" in caplog.text
        assert not playing.done()
    assert [each.reason for each in playing.result()] == ["the scheduler is gone"] * 2

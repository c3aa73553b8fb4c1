"""Fixtures for every test."""

import sys
from subprocess import CompletedProcess

import pytest
import trio
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _scratch_folder(tmp_path_factory):
    """Agents and coaches record where they are started, which must not be the repository."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("started-here"))
        yield


@pytest.fixture(autouse=True)
def _seeded_scheduler():
    """Trio runs ready tasks in a random order, and has no public way to seed it."""
    trio._core._run._r.seed(0)


@pytest.fixture(autouse=True)
def _serial_ports_open_in_no_time(request, monkeypatch):
    """A jumping clock would run on by a chance amount while a thread opens or closes the port."""
    in_thread = trio.to_thread.run_sync

    async def run_sync(function, *arguments, **options):
        if getattr(function, "__qualname__", "") in ("Line._open_port", "Thread.join"):
            await trio.lowlevel.checkpoint()
            return function(*arguments)
        return await in_thread(function, *arguments, **options)

    if "autojump_clock" in request.fixturenames:
        monkeypatch.setattr(trio.to_thread, "run_sync", run_sync)


@pytest.fixture
def teamrt(monkeypatch, capsys, tmp_path):
    """Runs the command in this process, in an empty folder: teamrt("check", "--json").stdout"""
    from teamrt.cli.main import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["teamrt", *map(str, arguments)])
        monkeypatch.setattr(sys, "excepthook", sys.excepthook)  # typer replaces it
        with pytest.raises(SystemExit) as ended:
            main()
        return CompletedProcess(arguments, ended.value.code or 0, *capsys.readouterr())

    return run

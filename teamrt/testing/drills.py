"""Runs a drill from a test."""

from collections.abc import Iterable
from pathlib import Path

_MOST_EXPLAINED = 2  # failing seeds; more would only repeat them


def run_drill(
    drill: str | Path,
    *,
    seeds: Iterable[int] = (1,),
    config: str | Path | None = None,
    link_loss: float = 0.0,
    at_least: float = 1.0,
) -> None:
    """Runs a drill file, or a built-in drill by its name, once for each seed.

    Raises AssertionError, with what the robots did instead and why, unless the share `at_least`
    of the runs meets every expectation. A skill that raises always fails the test. `config` is
    a `team.toml`; without it, as on the command line, the one in the working folder if there
    is one. `link_loss` is the share of frames lost.
    """
    __tracebackhide__ = True  # pytest shows the caller's line
    # Late, so that `make_world` loads no physics, and a user's roles.py gets its message.
    from teamrt.cli.clashes import refuse_shadowing

    refuse_shadowing()
    from teamrt.cli.options import check_skills, checked_configuration, named_or_default
    from teamrt.cli.simulation import SOFTWARE
    from teamrt.sim.drill import load_drill
    from teamrt.sim.examiner import findings

    if isinstance(seeds, int) or not (seeds := tuple(seeds)):
        raise ValueError("seeds: give at least one, as in seeds=range(5)")
    if not (0 < at_least <= 1 and 0 <= link_loss <= 1):
        raise ValueError("at_least and link_loss are shares: give 0.3 for 30 %")
    scenario, source = load_drill(drill), str(drill)
    if not (scenario.always or scenario.eventually):
        raise ValueError(f"{source} expects nothing; add [[always]] or [[eventually]]")
    ours = checked_configuration(named_or_default(None if config is None else Path(config)))
    check_skills(scenario.applied_to(ours.common, source), source, "settings.skills")
    failed: dict[int, list[str]] = {}
    for seed in seeds:
        unmet, raised = findings(
            SOFTWARE, scenario, ours, seed=seed, link_loss=link_loss, source=source
        )
        if raised:
            raise AssertionError(f"{source}, seed {seed}: " + "\n".join(raised))
        if unmet:
            failed[seed] = unmet
    if len(seeds) - len(failed) < at_least * len(seeds) - 1e-9:
        lines = [
            f"{source} failed in {len(failed)} of {len(seeds)} runs, with seeds {list(failed)}"
        ]
        for seed in list(failed)[:_MOST_EXPLAINED]:
            lines += (f"seed {seed}: {text}" for text in failed[seed])
        raise AssertionError("\n".join(lines))

"""`teamrt drill`: one scenario in lockstep."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from attrs import evolve

from teamrt.cli.commands.sim import (
    LinkLossOption,
    RecordOption,
    SeedOption,
    TraceOption,
    exit_on_failures,
)
from teamrt.cli.files import check_writable, refuse_overwriting, unwritable
from teamrt.cli.options import (
    ConditionsOption,
    ConfigOption,
    JsonOption,
    check_skills,
    checked_configuration,
    under,
)
from teamrt.cli.output import print_json
from teamrt.errors import InputError
from teamrt.limits import RUNS

if TYPE_CHECKING:
    from teamrt.record.truth import Contact, Truth
    from teamrt.sim.lockstep import Snapshot

_PLOT_FORMATS = (".png", ".svg", ".pdf", ".jpg")


def drill(
    name: Annotated[
        str | None,
        typer.Argument(metavar="NAME|FILE", help="A built-in drill or study, or a file."),
    ] = None,
    seed: SeedOption = 1,
    runs: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=1, max=RUNS, help="Take so many seeds, and name those that fail."
        ),
    ] = None,
    link_loss: LinkLossOption = 0.0,
    trace: TraceOption = None,
    record: RecordOption = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw paths and speeds (PNG, SVG or PDF).")
    ] = None,
    config: ConfigOption = None,
    json: JsonOption = False,
    conditions: ConditionsOption = None,
) -> None:
    """Simulate one scenario, compare methods in a study, or list the built-in ones."""
    if name is None:
        _list_drills(json)
        return
    from teamrt.cli.drill_runs import run_seeds
    from teamrt.cli.simulation import check_link_loss, run, software
    from teamrt.cli.study import run_study, study_names
    from teamrt.sim.drill import load_drill
    from teamrt.sim.examiner import Examiner
    from teamrt.sim.judge import Foul, Goal, RestartResult
    from teamrt.sim.lockstep import Simulation
    from teamrt.sim.trace import trace_record

    check_link_loss(link_loss)
    _check_plot(plot)
    if name.lower() in study_names() and not Path(name).is_file():
        if trace or record or link_loss:
            flag = "--trace" if trace else "--record" if record else "--link-loss"
            raise InputError(f"{flag}: {name} is a study of many runs; leave {flag} out")
        settings = checked_configuration(config, under(conditions)).common
        run_study(name.lower(), settings, runs=runs, seed=seed, plot=plot, json=json)
        return
    if runs is not None and (trace or record or plot):
        flag = "--trace" if trace else "--record" if record else "--plot"
        raise InputError(f"{flag}: works for a single run only; leave --runs out and give a --seed")
    refuse_overwriting("--trace", trace, config, Path(name), plot)
    refuse_overwriting("--record", record, config, Path(name), plot, trace)
    ours = checked_configuration(config)
    scenario = load_drill(name)
    if scenario.leaves(ours.common.field):
        typer.echo(f"{name}: this drill needs room, so it runs on the league's field", err=True)
    scenario = scenario.fitted_to(ours.common, name)
    scenario = evolve(scenario, conditions=conditions or scenario.conditions)
    check_skills(scenario.applied_to(ours.common, name), name, "settings.skills")
    if runs is not None:
        run_seeds(name, scenario, ours, range(seed, seed + runs), link_loss=link_loss, json=json)
        return
    simulation = Simulation.of_drill(
        software(record), scenario, ours, seed=seed, link_loss=link_loss, source=name
    )
    truths: list[Truth] = []
    contacts: list[Contact] = []
    end: dict[str, Any] = {}
    examiner = Examiner(scenario)

    def watch(snapshot: "Snapshot") -> None:
        examiner.see(snapshot)
        contacts.extend(snapshot.contacts)
        if plot:
            truths.append(snapshot.truth)
        if snapshot.time > scenario.duration - 0.02:
            end.update(trace_record(snapshot))

    factor = run(simulation, trace, watch, record)
    if plot:
        from teamrt.sim.plot import plot_run

        try:
            plot_run(truths, simulation.settings, f"{Path(name).stem}, seed {seed}", plot)
        except OSError as error:
            raise unwritable("--plot", plot, error) from None
    rulings = simulation.arena.judge.rulings
    report = {
        "drill": name,
        "seed": seed,
        "duration": scenario.duration,
        "end": end,
        "ball_exit": simulation.ball_exit,
        "contacts": contacts,
        **{
            key: [ruling for ruling in rulings if isinstance(ruling, kind)]
            for key, kind in (("fouls", Foul), ("goals", Goal), ("restarts", RestartResult))
        },
        "expectations": len(scenario.always) + len(scenario.eventually),
        "unmet": examiner.explained,
        "skill_failures": simulation.failures,
        "realtime_factor": factor,
    }
    (print_json if json else _print_report)(report)
    for unmet in examiner.explained:
        typer.echo(f"{name}: {unmet}", err=True)
    exit_on_failures(simulation.failures)
    if examiner.unmet:
        raise typer.Exit(1)


def _check_plot(plot: Path | None) -> None:
    if plot and plot.suffix.lower() not in _PLOT_FORMATS:
        raise InputError(f"--plot: {plot} names no format; end it in {', '.join(_PLOT_FORMATS)}")
    check_writable("--plot", plot)


def _list_drills(json: bool) -> None:
    from teamrt.cli.study import load_study, study_names
    from teamrt.sim.drill import built_in_drills, load_drill

    drills = {name: load_drill(path).description for name, path in built_in_drills().items()}
    studies = {name: load_study(name).description for name in study_names()}
    if json:
        print_json({"drills": drills, "studies": studies})
        return
    width = max(map(len, drills | studies))
    for title, entries in (("Drills", drills), ("Studies", studies)):
        typer.echo(f"{title}:")
        for name, description in entries.items():
            typer.echo(f"  {name:{width}}  {description}")


def _print_report(report: dict[str, Any]) -> None:
    typer.echo(f"{report['drill']}: after {report['duration']:g} s with seed {report['seed']}")
    for robot in report["end"]["robots"]:
        x, y, heading = robot["pose"]
        ball = ", with the ball" if robot["has_ball"] else ""
        typer.echo(f"  {robot['team']} {robot['id']} at ({x:z.2f}, {y:z.2f}, {heading:z.2f}){ball}")
    if report["end"]["ball"]:
        x, y, _ = report["end"]["ball"]["position"]
        typer.echo(f"  ball at ({x:z.2f}, {y:z.2f})")
    if left := report["ball_exit"]:
        what = "ball in the goal" if left.scorer else "ball out"
        typer.echo(f"  {what} at {left.time:.2f} s, ({left.position.x:.2f}, {left.position.y:.2f})")
    for contact in report["contacts"]:
        if contact.kind != "ball":
            who = "{} {}".format(*contact.robot)
            what = contact.kind if contact.kind in ("grip", "kick") else f"hit {contact.kind}"
            typer.echo(f"  {contact.time:6.2f} s  {who}: {what} at {contact.speed:.1f} m/s")
    rulings = (*report["restarts"], *report["fouls"], *report["goals"])
    for ruling in sorted(rulings, key=lambda ruling: ruling.time):
        typer.echo(f"  {ruling.time:6.2f} s  referee: {ruling}")
    if stated := report["expectations"]:
        typer.echo(f"  {stated - len(report['unmet'])} of {stated} expectations met")

"""The standings in words and for JSON."""

from collections.abc import Sequence
from typing import Any

from attrs import asdict

from teamrt.tournament.results import Result
from teamrt.tournament.schedule import Fixture
from teamrt.tournament.standings import Margin, Standing, comparisons, margin_of

_VERDICTS = {"better": "really better", "worse": "really worse", "noise": "may be only noise"}


def report(table: Sequence[Standing]) -> dict[str, Any]:
    return {"pairings": [_figures(each) for each in table], "comparisons": comparisons(table)}


def lines(table: Sequence[Standing]) -> list[str]:
    mixed = len({standing.pairing.code for standing in table}) > 1
    text = [line for standing in table for line in (*_paragraph(standing, mixed), "")]
    for each in comparisons(table):
        difference = _margin(each.difference)
        text.append(f"{each.team} less {each.baseline}, against {each.opponent}: {difference}")
    return text


def fixture_name(fixture: Fixture) -> str:
    return f"{fixture.pairing.team} against {fixture.pairing.opponent}, seed {_seed(fixture)}"


def score(result: Result) -> str:
    return f"{result.statistics.goals['us']}-{result.statistics.goals['them']}"


def _figures(standing: Standing) -> dict[str, Any]:
    def brief(result: Result) -> dict[str, Any]:
        fixture, figures = result.fixture, result.statistics.report()
        kept = {name: figures[name] for name in ("score", "foul_kinds", "faults", "safety")}
        kept["incidents"] = result.statistics.incidents
        return {"seed": fixture.seed, "swapped": fixture.swapped, **kept}

    totals, played = standing.totals, len(standing.results)
    cpu_seconds = sum(result.cpu_seconds for result in standing.results)
    return {
        **asdict(standing.pairing),
        "matches": played,
        "wins": len(standing.with_sign(1)),
        "draws": len(standing.with_sign(0)),
        "losses": len(standing.with_sign(-1)),
        "margin": margin_of(list(standing.margins().values())),
        "lost": [brief(result) for result in standing.with_sign(-1)],
        **totals.report(),
        "faults": standing.pairing.faults,
        "our_fouls_per_match": {
            kind: round(count / played, 3) for kind, count in totals.foul_kinds("us").items()
        },
        "realtime_factor": round(totals.duration / cpu_seconds, 2) if cpu_seconds else None,
        "results": [brief(result) for result in standing.results],
    }


def _paragraph(standing: Standing, name_code: bool) -> list[str]:
    def share(value: float | None) -> str:
        return "-" if value is None else f"{100 * value:.1f} %"

    pairing, figures = standing.pairing, _figures(standing)
    passes, restarts, play = figures["passes"], figures["restarts"], figures["open_play"]
    fouls = ", ".join(f"{kind} {mean:g}" for kind, mean in figures["our_fouls_per_match"].items())
    lost = ", ".join(f"{_seed(each.fixture)} ({score(each)})" for each in standing.with_sign(-1))
    rows = {
        "Won, drawn, lost": "{wins}, {draws}, {losses}".format_map(figures),
        "Goals": "{us}-{them}".format_map(figures["score"]),
        "Margin": _margin(figures["margin"]),
        "Shots": "{us}-{them}".format_map(figures["shots"]),
        "Fouls": "{us}-{them}".format_map(figures["fouls"]),
        "Our fouls per match": fouls or "none",
        "Our passes": "{completed} of {attempted} completed, ".format_map(passes)
        + share(passes["share"]),
        "Our pushes": "{pushes}, and {pushes_off} at an opponent's ball".format_map(figures),
        "Balls we put out": f"{figures['unforced_outs']} with no opponent near",
        "Our restarts": "{taken} of {awarded} legal and in time, ".format_map(restarts)
        + share(restarts["share"]),
        "Role changes undone": f"{figures['role_changes_undone_per_minute']:.2f} a minute",
        "Several after the ball": f"{share(play['crowded_share'])} of open play",
        "Nobody after the ball": f"{share(play['abandoned_share'])} of open play",
        "Longest stall": f"{play['longest_stall']:.1f} s",
        "Safety": standing.totals.safety_in_words(),
        "Hazards": standing.totals.hazards_in_words(),
        "Stalls of 10 s": str(figures["stalls"]),
        "Lost seeds": lost or "none",
    }
    terms = f"{figures['matches']} x {pairing.duration:g} s"
    terms += f", link loss {pairing.link_loss:g}" * bool(pairing.link_loss)
    terms += ", rough conditions" * (pairing.conditions == "rough")
    terms += f", {pairing.faults} faults a match" * bool(pairing.faults)
    terms += f", one robot broken ({pairing.broken})" * bool(pairing.broken)
    terms += f", code {pairing.code}" * name_code
    heading = f"{pairing.team} against {pairing.opponent}: {terms}"
    return [heading, *(f"  {name:<24}{value}" for name, value in rows.items())]


def _seed(fixture: Fixture) -> str:
    return f"{fixture.seed}{' swapped' * fixture.swapped}"


def _margin(margin: Margin) -> str:
    interval = (
        " (95 % interval: {:+.2f} to {:+.2f})".format(*margin.interval) if margin.interval else ""
    )
    return f"{margin.mean:+.2f} goals a match{interval}; {_VERDICTS[margin.verdict]}"

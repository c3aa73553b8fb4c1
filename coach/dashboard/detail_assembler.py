"""Puts the pages of each robot's detail together again."""

from math import inf

from attrs import Factory, define, evolve

from teamrt.link.detail import Detail, KeepOut, SkillVerdict
from teamrt.link.messages import RobotReport

_SHELF_LIFE = 1.5  # s; long enough to bridge a few lost pages


@define
class _Pages:
    #: The role, and why the robot halts. What it said under others no longer holds.
    subject: tuple[str, str | None]
    verdicts: dict[str, tuple[SkillVerdict, float]] = Factory(dict)
    zones: tuple[KeepOut, ...] = ()
    zones_time: float = -inf
    cut_time: float = -inf
    #: Each with when it was last heard, since most last too short a time to be read.
    vetoes: dict[str, float] = Factory(dict)


class DetailAssembler:
    def __init__(self) -> None:
        self._robots: dict[int, _Pages] = {}

    def bind(self, report: RobotReport, time: float) -> RobotReport:
        """The report of `time`, with all the recent pages in place of its one."""
        if (page := report.detail) is None:
            self._robots.pop(report.robot, None)
            return report
        subject, pages = (report.role, page.halt), self._robots.get(report.robot)
        if pages is None or pages.subject != subject:
            pages = self._robots[report.robot] = _Pages(subject)
        oldest = time - _SHELF_LIFE
        pages.verdicts = {name: kept for name, kept in pages.verdicts.items() if kept[1] > oldest}
        pages.verdicts |= {verdict.skill: (verdict, time) for verdict in page.verdicts}
        pages.vetoes = {veto: at for veto, at in pages.vetoes.items() if at > oldest}
        pages.vetoes |= dict.fromkeys(page.vetoes, time)
        if page.cut:
            pages.cut_time = time
        elif page.page == 0:
            pages.zones, pages.zones_time = page.zones, time
        verdicts = tuple(verdict for verdict, _ in pages.verdicts.values())
        zones = pages.zones if pages.zones_time > oldest else ()
        cut, vetoes = pages.cut_time > oldest, tuple(pages.vetoes)
        return evolve(report, detail=Detail(verdicts, zones, page.halt, cut, vetoes=vetoes))

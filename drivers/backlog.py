"""When something that was taken from a queue without time stamps may be said to have arrived."""

from drivers.interlock import SILENCE


class Backlog:
    """What a queue yields can be as old as the last moment at which it was seen empty.

    The first `SILENCE` of that is forgiven, or every late step of the loop would stop the robot.
    """

    def __init__(self, now: float) -> None:
        self.emptied = now

    def arrival(self, now: float) -> float:
        return min(now, self.emptied + SILENCE)

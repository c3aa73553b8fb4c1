"""What the built-in plays for restarts share."""

from collections.abc import Mapping

from teamrt.api import Restart, Vec, World


def our_restart(world: World, restart: Restart) -> dict[str, bool]:
    """A team that has written a `[set_plays]` table for this restart gets that instead."""
    game = world.game
    if not (game.ours and game.restart is restart and game.spot):
        return {f"our {restart.replace('_', ' ')}": False}
    own = any(restart in each.restarts for each in world.settings.set_plays.values())
    return {
        "time to line up": not game.started,
        "kicker works": world.me.can_kick,
        "no set play of the team's own": not own,
    }


def nearest_cast(world: World, places: Mapping[str, Vec], reach: float) -> dict[str, int] | None:
    """This robot as the taker, and for each part in turn the nearest mate within `reach`.

    The main defender stays at home, and a robot with a defect is left out.
    """
    free = [m for m in world.mates if m.is_field_player and m.report.role != "defender"]
    free = [mate for mate in free if not mate.report.health.defects]
    cast = {"taker": world.me.robot}
    for part, place in places.items():
        mate = min(free, key=lambda each: each.position.distance_to(place), default=None)
        if mate is None or mate.position.distance_to(place) > reach:
            return None
        cast[part] = mate.robot
        free.remove(mate)
    return cast

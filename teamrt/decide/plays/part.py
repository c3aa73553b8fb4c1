"""What one robot does for its part in a play."""

from teamrt.decide.intent import Intent
from teamrt.decide.passes.passer import line_up
from teamrt.decide.plays.run import Run
from teamrt.decide.plays.steps import PassTo, Place, RunTo, Shoot, Use
from teamrt.decide.queries.shots import Shot, best_shot
from teamrt.geometry import Vec
from teamrt.motion.moves import Aim
from teamrt.motion.zones import outside
from teamrt.rules.restrictions import MARGIN, Duty, restrictions
from teamrt.world.world import World

_THERE = 0.3  # m: a robot's radius, and the error of its pose
_INSIDE = 0.5  # m from the lines; a place nearer to them is moved in
_AIM_ERROR = 0.1  # m at the goal line, by which a shot may be off when it is kicked


class Part:
    def __init__(self, run: Run) -> None:
        self._run = run
        #: Places are worked out once, when their step begins; by that step and the part.
        self._places: dict[tuple[int, str], Vec] = {}
        self._shot: Shot | None = None
        #: The step in which this robot last had the ball. Runs from before it are over.
        self._had_ball = -1

    def fix_places(self, world: World) -> None:
        run = self._run
        if run.state.has_ball:
            self._had_ball = run.state.step
        for part, action in run.step.actions.items():
            if isinstance(action, RunTo | PassTo) and action.place is not None:
                self._place(world, run.state.step, part, action.place)

    def intent(self, world: World) -> Intent:
        run = self._run
        action = run.step.actions.get(run.part)
        if action is None or isinstance(action, RunTo | Use):
            return self._move(world)
        if not isinstance(action, PassTo | Shoot):
            return action(world, run.cast(world))
        if run.state.kicked or not self._is_my_ball(world):
            return self._move(world)
        if isinstance(action, PassTo):
            target = self._pass_target(world, run.state.step, action)
            receiver = run.cast(world)[action.part].robot
            return Intent.pass_to(receiver, target, patience=run.step.within)
        return self._shoot(world)

    def _is_my_ball(self, world: World) -> bool:
        taken = world.game.pass_under_way or any(mate.has_ball for mate in world.mates)
        return world.me.has_ball or (self._run.at_the_ball and not taken)

    def _shoot(self, world: World) -> Intent:
        game = world.game
        if not (world.me.has_ball and game.started):
            return line_up(world, world.field.their_goal) if game.ours else Intent.get_ball()
        shot = self._shot = best_shot(world, self._shot)
        tolerance = _AIM_ERROR / max(world.me.position.distance_to(shot.target), 1.0)
        return Intent(Aim(shot.target, shot.kick, tolerance, pivot=game.ours))

    def _move(self, world: World) -> Intent:
        """On with the run in hand. With none, get ready for the next pass, or watch the ball."""
        run, me = self._run, world.me
        if run.is_loose(world) and run.at_the_ball and not run.state.kicked:
            return Intent.get_ball()
        place = self._destination(world, run.part, run.state.step, since=self._had_ball)
        if place is not None:
            place = _legal(world, place, Duty.BALL_PLAYER if run.at_the_ball else Duty.FIELD_PLAYER)
            if me.position.distance_to(place) < _THERE:
                run.note_arrival()
            if me.has_ball and run.state.has_ball:  # and not just kicked
                return Intent.dribble(place)
        elif not run.state.kicked and self._is_my_ball(world):
            target = self._next_target(world)
            if me.has_ball and world.game.started:
                return Intent(Aim(target, pivot=world.game.ours))
            if world.game.ours:
                return line_up(world, target)
            if world.game.open_play:
                return Intent.get_ball()
        return Intent.go_to(place or me.position, me.position.angle_to(world.ball_place))

    def _next_target(self, world: World) -> Vec:
        run = self._run
        for index in range(run.state.step, len(run.steps)):
            if isinstance(action := run.steps[index].actions.get(run.part), PassTo):
                point = self._pass_target(world, index, action)
                return point or run.cast(world)[action.part].position
        others = (each.position for part, each in run.cast(world).items() if part != run.part)
        return next(others, world.field.their_goal) if world.game.ours else world.field.their_goal

    def _pass_target(self, world: World, step: int, action: PassTo) -> Vec | None:
        if action.place is not None:
            place: Vec | None = self._place(world, step, self._run.part, action.place)
        else:
            place = self._destination(world, action.part, step)
        return place and _legal(world, place, Duty.FIELD_PLAYER)

    def _destination(self, world: World, part: str, step: int, since: int = 0) -> Vec | None:
        """Where a part is running in a step, if its latest action is a run."""
        for index in range(step, max(since, 0) - 1, -1):
            action = self._run.steps[index].actions.get(part)
            if isinstance(action, RunTo):
                return self._place(world, index, part, action.place)
            if action is not None:
                break
        return None

    def _place(self, world: World, step: int, part: str, place: Place) -> Vec:
        if (step, part) in self._places:
            return self._places[step, part]
        point = place if isinstance(place, Vec) else place(world, self._run.cast(world))
        if not (isinstance(point, Vec) and point.is_finite()):
            raise TypeError(f"step {step + 1}: the place of {part} is no finite Vec: {point!r:.60}")
        if step <= self._run.state.step:
            self._places[step, part] = point
        return point


def _legal(world: World, place: Vec, duty: Duty) -> Vec:
    inside = world.field.nearest_inside(place, -_INSIDE * world.field.scale)
    return outside(inside, restrictions(world, duty).zones, MARGIN)

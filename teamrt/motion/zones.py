"""Regions that a robot's centre must stay out of."""

from math import hypot

from attrs import frozen

from teamrt.geometry import Vec


@frozen
class Disc:
    name: str
    centre: Vec
    radius: float

    def clearance(self, point: Vec) -> tuple[float, Vec]:
        """The distance from the edge, negative inside, and the direction that leads away."""
        offset = point - self.centre
        return offset.length - self.radius, offset.unit()


@frozen
class Box:
    """Sides along the field's axes."""

    name: str
    low: Vec
    high: Vec

    def clearance(self, point: Vec) -> tuple[float, Vec]:
        """The distance from the edge, negative inside, and the direction that leads away."""
        left, right = self.low.x - point.x, point.x - self.high.x
        below, above = self.low.y - point.y, point.y - self.high.y
        dx, sign_x = (left, -1.0) if left > right else (right, 1.0)
        dy, sign_y = (below, -1.0) if below > above else (above, 1.0)
        if dx > 0 and dy > 0:
            distance = hypot(dx, dy)
            return distance, Vec(sign_x * dx / distance, sign_y * dy / distance)
        return (dx, Vec(sign_x, 0.0)) if dx > dy else (dy, Vec(0.0, sign_y))


Zone = Disc | Box


def outside(point: Vec, zones: tuple[Zone, ...], margin: float = 0.0) -> Vec:
    """The point, moved out of each zone in turn by the shortest way."""
    for zone in zones:
        clearance, away = zone.clearance(point)
        if clearance < margin:
            point += away * (margin - clearance)
    return point

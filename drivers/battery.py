"""From a voltage that sags under load to a steady share of the charge."""

from math import exp, isfinite

from teamrt.config.tables.drivers import BatterySettings
from teamrt.geometry import clamp

_SMOOTHING = 5.0  # s


class Battery:
    def __init__(self, settings: BatterySettings) -> None:
        self._empty, self._span = settings.empty, settings.full - settings.empty
        self._time = 0.0
        #: From 0 to 1; None while unknown.
        self.charge: float | None = None

    def measure(self, now: float, volts: float) -> None:
        if not (self._span > 0 and isfinite(volts) and volts > 0):
            return
        charge = clamp((volts - self._empty) / self._span, 0.0, 1.0)
        if self.charge is not None:
            charge += (self.charge - charge) * exp((self._time - now) / _SMOOTHING)
        self.charge, self._time = charge, now

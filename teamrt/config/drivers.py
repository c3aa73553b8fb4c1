"""Which driver supplies each of a robot's devices."""

from attrs import frozen

from teamrt.config.tunable import tunable


@frozen
class DriverSettings:
    """Each device's driver: a built-in name, or `module:object` for your own."""

    wheels: str = tunable("simulated", "", "driver of the wheels")
    kicker: str = tunable("simulated", "", "driver of the kicker and the ball handler")
    perception: str = tunable("simulated", "", "source of camera frames")
    field_port: int = tunable(
        28199,
        "",
        "UDP port on loopback where the simulated drivers find `teamrt field`",
        minimum=1024,
        maximum=65535,
    )

"""The earlier path of `teamrt.motion.handling.proportional_navigation`, kept for programs."""

from teamrt.motion.handling.proportional_navigation import (
    Navigation,
    boosted,
    proportional_navigation,
    tracking,
)

__all__ = ["Navigation", "boosted", "proportional_navigation", "tracking"]

"""The wheels: kinematics, limits, and the delay between a command and its effect."""

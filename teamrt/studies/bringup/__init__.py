"""A robot's first day: the floor test against every way of miswiring it."""

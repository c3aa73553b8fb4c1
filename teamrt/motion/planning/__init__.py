"""Getting to a point past robots and zones: routes, local avoidance, and getting unstuck."""

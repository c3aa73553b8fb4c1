"""Control laws: from a reference in free space to the velocity to drive."""

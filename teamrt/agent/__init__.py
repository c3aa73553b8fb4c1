"""One robot's cycle, and the trio tasks around it."""

"""The push: where to meet the ball, whether that is worth it, and the pass that sets it up."""

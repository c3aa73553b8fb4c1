"""From where a skill wants to be to the speed of each wheel."""

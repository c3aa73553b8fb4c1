"""The pose from points on the field's lines. See docs/localisation.md."""

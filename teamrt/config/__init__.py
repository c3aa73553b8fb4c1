"""Typed settings, platform presets, field and rule figures."""

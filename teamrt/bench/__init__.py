"""Measures whether this computer is quick enough. Nothing here touches hardware."""

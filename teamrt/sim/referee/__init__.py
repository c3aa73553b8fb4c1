"""The automatic referee, who acts on what the judge rules."""

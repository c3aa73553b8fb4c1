"""The football: skills, roles and who plays which."""

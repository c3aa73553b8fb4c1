"""The live page: what it shows (`state`), who may see it (`guard`) and how (`app`, `server`)."""

"""From sensors and team-mates' reports to one immutable World per cycle."""

"""Referee's calls written as words: "STOP GOAL/us SUBSTITUTION/them/4"."""

from teamrt.game.commands import Call, Command

US, THEM = "224.16.32.127", "224.16.32.127:1"


def calls(script):
    parts = ([*word.split("/"), None, None] for word in script.split())
    return [Call(Command(name), team, robot and int(robot)) for name, team, robot, *_ in parts]


def message(command, target="", robot=None):
    """Laid out as the referee box does it, without the encoder under test."""
    first = "" if robot is None else f'  "robotID": {robot},\n'
    return f'{{\n{first}  "command": "{command}",\n  "targetTeam": "{target}"\n}}\0'.encode()


def wire(script):
    labels = {"us": US, "them": THEM, None: ""}
    return b"".join(message(c.command.value, labels[c.team], c.robot) for c in calls(script))

"""The base station: referee box client, team plan and dashboard."""

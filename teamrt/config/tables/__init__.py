"""The tables of `team.toml`, one module each. `teamrt.config.settings` joins them."""

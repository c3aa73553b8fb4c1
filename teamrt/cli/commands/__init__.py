"""One module for each command of `teamrt`."""

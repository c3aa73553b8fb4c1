"""The simulated field in real time, and the processes of a live match."""

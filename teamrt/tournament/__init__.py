"""Many matches: who plays whom, where they run, what is kept, and what the results mean."""

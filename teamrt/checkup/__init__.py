"""The pre-match check of one robot. Nothing here connects to the referee box."""

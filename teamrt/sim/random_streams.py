"""Random streams, one per purpose, so that a change in one leaves the others as they were."""

from random import Random


def stream(seed: int, *purpose: object) -> Random:
    # Random hashes a string with SHA-512, so PYTHONHASHSEED has no say.
    return Random("/".join(map(str, (seed, *purpose))))

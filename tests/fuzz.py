"""Damage for property tests: to bytes, and to one value of a JSON document."""

from copy import deepcopy

from hypothesis import strategies as st

_NUMBERS = st.integers() | st.floats() | st.sampled_from([10**400, -1, 1e308])
ANY_JSON = st.recursive(
    st.none() | st.booleans() | _NUMBERS | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=4,
)
#: Where, as a share of the length; how many bytes go; and what comes in their place.
edits = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 8, 10**9]), st.binary(max_size=8)), max_size=3
)


def damage(data, changes):
    for share, gone, new in changes:
        at = int(share * len(data))
        data = data[:at] + new + data[at + gone :]
    return data


def changed(document, place, value):
    """A copy in which the value of that number, counted round and round, is replaced."""
    document, places = deepcopy(document), []

    def collect(holder):
        for key in holder if isinstance(holder, dict) else range(len(holder)):
            places.append((holder, key))
            if isinstance(holder[key], dict | list):
                collect(holder[key])

    collect(document)
    holder, key = places[place % len(places)]
    holder[key] = value
    return document

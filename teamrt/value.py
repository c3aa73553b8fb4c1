"""Makes frozen values quickly."""

from typing import TYPE_CHECKING, Any, TypeVar

import attrs

T = TypeVar("T", bound=type)

_METHODS = """
def __init__(self, {parameters}):
    if type(self) is not _frozen:
        return _general(self, {parameters})
    {factories}
    _set_class(self, _thawed)
    {stores}
    self.__class__ = _frozen
    {check}

def _evolved(self, *, {changes}):
    return _frozen({merged})
"""

if TYPE_CHECKING:  # mypy checks the changes only if it takes this for attrs' own
    from attrs import evolve as evolve
else:

    def evolve(value, /, **changes):
        """`attrs.evolve` for a value whose own class is `@quick`, at a fraction of the cost."""
        return value._evolved(**changes)


def quick(kind: T) -> T:
    """Goes above `@frozen` on a class that every cycle makes, and halves the cost of making one.

    attrs gets round its own freezing with a call for each field. Here the new value is of a
    writable subclass while it is filled in. Nothing else differs, and it is as frozen as before.
    """
    fields = attrs.fields(kind)
    if not all(map(_is_plain, fields)):
        raise TypeError(f"{kind.__name__} converts or validates its fields; leave out @quick")
    writable = {"__setattr__": object.__setattr__, "__delattr__": object.__delattr__}
    general = vars(kind)["__init__"]
    names: dict[str, Any] = {
        "_frozen": kind,
        "_thawed": type(kind.__name__, (kind,), {"__slots__": (), **writable}),
        "_set_class": vars(object)["__class__"].__set__,
        "_general": general,
        "_nothing": attrs.NOTHING,
    }
    factories = []
    for field in fields:
        if factory := getattr(field.default, "factory", None):
            names[f"_new_{field.name}"] = factory
            factories.append(f"if {field.name} is _nothing: {field.name} = _new_{field.name}()")
    source = _METHODS.format(
        parameters=", ".join(field.name for field in fields),
        factories="\n    ".join(factories),
        stores="\n    ".join(f"self.{field.name} = {field.name}" for field in fields),
        check="self.__attrs_post_init__()" if hasattr(kind, "__attrs_post_init__") else "",
        changes=", ".join(f"{field.name}=_nothing" for field in fields),
        merged=", ".join(f"self.{f.name} if {f.name} is _nothing else {f.name}" for f in fields),
    )
    exec(compile(source, f"<quick {kind.__name__}>", "exec"), names)
    for detail in ("__defaults__", "__annotations__", "__qualname__", "__module__"):
        setattr(names["__init__"], detail, getattr(general, detail))
    for method in ("__init__", "_evolved"):
        setattr(kind, method, names[method])
    return kind


def _is_plain(field: "attrs.Attribute[Any]") -> bool:
    special = field.converter or field.validator or getattr(field.default, "takes_self", False)
    return field.init and field.alias == field.name and not (special or field.kw_only)

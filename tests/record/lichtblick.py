"""The rules of packages/mcap-support/src/parseJsonSchema.ts in Lichtblick."""

PLAIN = {"boolean": bool, "string": str, "number": int | float, "integer": int}


def refused(schema, path=""):
    """Where Lichtblick's parser would throw."""
    if schema.get("type") != "object" or not isinstance(schema.get("properties"), dict):
        yield path
        return
    for name, field in schema["properties"].items():
        field = field.get("items", {}) if field.get("type") == "array" else field
        if str(field.get("type")) not in PLAIN:
            yield from refused(field, f"{path}.{name}")


def disagreements(value, schema, path=""):
    kind = schema["type"]
    if value is None:
        yield from () if schema.get("nullable") else [path]
    elif kind == "object" and isinstance(value, dict):
        for name in value.keys() & schema["properties"].keys():
            yield from disagreements(value[name], schema["properties"][name], f"{path}.{name}")
    elif kind == "array" and isinstance(value, list):
        for item in value:
            yield from disagreements(item, schema["items"], f"{path}[]")
    elif not (isinstance(value, PLAIN.get(kind, ())) or value in ("nan", "inf", "-inf")):
        yield path

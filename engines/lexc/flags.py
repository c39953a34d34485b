"""Flag diacritics, such as `@U.case.nom@`: features that a path sets and tests as it goes."""

import re

FLAG = re.compile(r"@([PNU](?=\.[^.@]+\.)|[RDC])\.([^.@]+)(?:\.([^@]+))?@")

# Each set feature with its value, and False where it is set to "anything but". Sorted.
Features = tuple[tuple[str, tuple[str, bool]], ...]


def apply_flags(features: Features, flags: str) -> Features | None:
    """The features after a run of flags, or None when one of them blocks the path."""
    values = dict(features)
    for operation, feature, value in FLAG.findall(flags):
        current = values.get(feature)
        holds = current == (value, True) if value else current is not None
        if (operation == "R" and not holds) or (operation == "D" and holds):
            return None
        if operation == "U" and current and (current[0] == value) != current[1]:
            return None
        if operation == "C":
            values.pop(feature, None)
        elif operation in "PNU":
            values[feature] = (value, operation != "N")
    return tuple(sorted(values.items()))

"""One cohort as the lines of a CG-3 stream, and back."""

import re

from .model import Cohort, Reading

_FORM_LINE = re.compile(r'"<(.*?)>"(?:\s+(.*))?')
_READING_LINE = re.compile(r'(\s+)"(.*?)"(?:\s+(.*))?')


def is_form_line(line: str) -> bool:
    return line.startswith('"<') and _FORM_LINE.fullmatch(line.rstrip()) is not None


def parse_cohort(block: str) -> Cohort:
    """A word form's line and the lines up to the next one. Lines that are no reading are text."""
    first, *lines = block.removesuffix("\n").split("\n")
    form = _FORM_LINE.fullmatch(first.rstrip())
    if form is None:
        raise ValueError(f"not a word form: {first!r}")
    chains: list[list[Reading]] = []
    text = []
    top_indent = 0
    for line in lines:
        match = _READING_LINE.fullmatch(line.rstrip())
        if match is None:
            text.append(line + "\n")
            continue
        if not chains or len(match[1]) <= top_indent:
            top_indent = len(match[1])
            chains.append([])
        chains[-1].append(Reading(match[2], tuple((match[3] or "").split())))
    readings = tuple(chain[0].with_subreadings(chain[1:]) for chain in chains)
    return Cohort(form[1], readings, tuple((form[2] or "").split()), "".join(text))


def format_reading(reading: Reading, prefix: str = "") -> str:
    lines = []
    link: Reading | None = reading
    while link is not None:
        prefix += "\t"
        lines.append(" ".join((f'{prefix}"{link.lemma}"', *link.tags, *map(str, link.trace))))
        link = link.sub
    return "\n".join(lines) + "\n"


def format_cohort(cohort: Cohort) -> str:
    parts = [" ".join((f'"<{cohort.form}>"', *cohort.static)) + "\n"]
    parts += [format_reading(reading) for reading in cohort.readings]
    parts += [format_reading(reading, ";") for reading in cohort.removed]
    return "".join(parts) + cohort.text

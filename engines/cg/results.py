"""From a final state back to a cohort: readings merged, in order, without the engine's own tags."""

from collections.abc import Sequence

from ...cg_format.model import Cohort, Reading
from .ordering import bag_hash, mix, tag_hash
from .states import MADE_UP, SILENT, Entry, State, Store, chain_of


def result_of(store: Store, state: State, tracing: bool) -> Cohort:
    entries = state.entries
    cohort = state.base.cohort
    if len(entries) > 1:
        if not store.program.options.split_mappings:
            entries = _merged(store, state, tracing)
        entries = _in_order(store, cohort, entries)
    readings = _printed(store, entries)
    removed = cohort.removed
    if tracing:
        for kind in (state.removed.delayed, state.removed.deleted):
            removed += _printed(store, _in_order(store, cohort, kind))
    if readings != cohort.readings or removed is not cohort.removed:
        cohort = Cohort(cohort.form, readings, cohort.static, cohort.text, removed)
    state.result = cohort
    return cohort


def _printed(store: Store, entries: Sequence[Entry]) -> tuple[Reading, ...]:
    readings = []
    for entry in entries:
        reading = entry.reading
        if entry.shape.printed is not None:
            reading = Reading(reading.lemma, entry.shape.printed, reading.sub, reading.trace)
        if reading.sub and store.program.options.unique_tags:
            reading = reading.with_subreadings(
                [
                    link._replace(tags=tuple(dict.fromkeys(link.tags)))
                    for link in reading.subreadings()
                ]
            )
        if not entry.flags & SILENT:
            readings.append(reading)
    return tuple(readings)


def _merged(store: Store, state: State, tracing: bool) -> Sequence[Entry]:
    """Readings that differ only in their mapping tags become one."""
    groups: dict[object, list[Entry]] = {}
    for entry in state.entries:
        reading = entry.reading
        key: object = reading.lemma, entry.shape.plain, tracing and reading.trace
        if reading.sub:
            key = tuple(
                (link.lemma, store.shapes[link.tags].plain, tracing and link.trace)
                for link in chain_of(reading)
            )
        groups.setdefault(key, []).append(entry)
    if len(groups) == len(state.entries):
        return state.entries
    merged = []
    for group in groups.values():
        first = group[0]
        mappings = dict.fromkeys(tag for entry in group for tag in entry.shape.mappings)
        plain = [tag for tag in first.reading.tags if tag not in mappings]
        reading = first.reading._replace(tags=(*plain, *mappings))
        merged.append(store.entry(state.base, reading, first.number, first.flags))
    return merged


def _in_order(store: Store, cohort: Cohort, entries: Sequence[Entry]) -> Sequence[Entry]:
    numbers = [entry.number for entry in entries]
    if sorted(set(numbers)) == numbers:
        return entries
    if len(set(numbers)) == len(numbers):
        return sorted(entries, key=lambda entry: entry.number)
    return sorted(entries, key=lambda entry: (entry.number, _hash(store, cohort, entry)))


def _hash(store: Store, cohort: Cohort, entry: Entry) -> int:
    below = None
    for link in reversed(chain_of(entry.reading)):
        shape = store.shapes[link.tags]
        lemma = () if entry.flags & MADE_UP else (f'"{link.lemma}"',)
        value = bag_hash((f'"<{cohort.form}>"', *lemma, *shape.plain))
        if shape.mappings:
            value = mix(value, tag_hash(shape.mappings[0]))
        below = value if below is None else mix(value, below)
    return below or 0

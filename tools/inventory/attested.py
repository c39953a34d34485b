"""Entries for the MWEs of streusle-train that no other list has, each with its precision there."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mweld.cg_format.escaping import decode
from mweld.workbench.gold import Labelled, read_labelled

from ..english.sources import scowl_levels, synsets
from ..english.treebank import CORPORA, fingerprint, read_sentences
from .files import (
    ATTESTED,
    WORDNET_COMPOUNDS,
    WORDNET_NAMES,
    WORDNET_SPELLINGS,
    Listed,
    Phrase,
    is_literal,
    write_generated,
)

ABOUT = """From the train split of STREUSLE (Schneider et al.), CC BY-SA 4.0. See NOTICE.
After each entry: how often it is marked there, of the times that its words stand in a row."""

_CATEGORIES = ("N", "ADJ", "ADV", "PP", "DISC", "VID")
_LONGEST = 6
_LEAST_PRECISION = 0.6


class Candidate(NamedTuple):
    category: str
    forms: Phrase
    lemmas: Phrase
    entry: str


def _small(words: Iterable[str]) -> Phrase:
    return tuple(word.lower() for word in words)


def _spans(words: Sequence[str]) -> Iterator[tuple[int, int]]:
    for start in range(len(words)):
        yield from ((start, end) for end in range(start + 2, min(start + _LONGEST, len(words)) + 1))


def _candidate(sentence: Labelled, start: int, end: int, category: str) -> Candidate | None:
    forms, lemmas = _small(sentence.forms[start:end]), _small(sentence.lemmas[start:end])
    upos = sentence.upos[start:end]
    # Names, numbers and slips of the pen do not come back in other text.
    is_plain = all(form.isalpha() and form in scowl_levels("words") for form in forms)
    if category not in _CATEGORIES or not is_plain or {"PROPN", "NUM"} & set(upos):
        return None
    spelt = list(forms)
    if category in ("N", "VID"):
        head, wanted = (-1, "NOUN") if category == "N" else (0, "VERB")
        if upos[head] != wanted:
            return None
        spelt[head] = lemmas[head] + "°"
    return Candidate(category, forms, lemmas, " ".join(spelt))


def measure(sentences: Sequence[Labelled]) -> dict[Candidate, tuple[int, int]]:
    """Each MWE without a gap: how often it is marked, and how often its lemmas stand in a row."""
    first: dict[Phrase, Candidate] = {}
    marked: Counter[Phrase] = Counter()
    seen: Counter[Phrase] = Counter()
    for sentence in sentences:
        lemmas = _small(sentence.lemmas)
        for start, end in _spans(lemmas):
            seen[lemmas[start:end]] += 1
            label = sentence.mwes.get(tuple(range(start, end)))
            if label and (candidate := _candidate(sentence, start, end, label.category)):
                first.setdefault(candidate.lemmas, candidate)
                marked[candidate.lemmas] += 1
    return {candidate: (marked[key], seen[key]) for key, candidate in first.items()}


def _used_elsewhere(train: Sequence[Labelled], wanted: set[Phrase]) -> set[Phrase]:
    """The phrases that other writers use too: in the rest of the treebank, or WordNet's examples."""
    own = {fingerprint(sentence.forms) for sentence in train}
    texts = [_small(example.split()) for synset in synsets() for example in synset.examples]
    for sentence in read_sentences():
        if fingerprint(decode(token.form) for token in sentence.tokens) not in own:
            texts.append(_small(decode(token.lemma) for token in sentence.tokens))
    return wanted.intersection(words[a:b] for words in texts for a, b in _spans(words))


def write_list() -> None:
    train = read_labelled(CORPORA / "streusle-train.cupt")
    counts = measure(train)
    elsewhere = _used_elsewhere(train, {candidate.lemmas for candidate in counts})
    listed = Listed([WORDNET_COMPOUNDS, WORDNET_NAMES, WORDNET_SPELLINGS])
    sections = defaultdict(list)
    for candidate, (marked, seen) in sorted(counts.items()):
        recurs = marked > 1 or candidate.lemmas in elsewhere
        is_new = not (is_literal(candidate.lemmas) or listed.has(candidate.forms, candidate.lemmas))
        if recurs and is_new and marked >= _LEAST_PRECISION * seen:
            sections[candidate.category].append(f"{candidate.entry}  # {marked}/{seen}")
    lines = [line for name, entries in sections.items() for line in (f"[{name}]", *entries, "")]
    write_generated(ATTESTED, "attested", ABOUT, lines[:-1])

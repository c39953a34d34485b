"""WordNet and SCOWL, as Debian's wordnet-base and scowl install them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

WORDNET = Path("/usr/share/wordnet")
SCOWL = Path("/usr/share/dict/scowl")

# WordNet's word classes, in our tags.
FILE_NAMES = {"N": "noun", "V": "verb", "A": "adj", "ADV": "adv"}
_SENSE_TYPES = {"1": "N", "2": "V", "3": "A", "4": "ADV", "5": "A"}
_SCOWL_SPELLINGS = ("english", "american", "british", "british_z", "variant_1")
_RAREST_SCOWL_LEVEL = 80


class Synset(NamedTuple):
    word_class: str
    topic: int  # the number of its lexicographer file
    words: tuple[str, ...]
    is_instance: bool
    examples: tuple[str, ...]


def _lines(path: Path, package: str) -> list[str]:
    if not path.exists():
        raise SystemExit(f"{path} is missing: install Debian's {package}")
    return path.read_text(encoding="utf-8").splitlines()


def _read_synsets(word_class: str) -> Iterator[Synset]:
    for line in _lines(WORDNET / f"data.{FILE_NAMES[word_class]}", "wordnet-base"):
        if line[0].isdigit():
            data, _, gloss = line.partition(" | ")
            fields = data.split()
            words = fields[4 : 4 + 2 * int(fields[3], 16) : 2]
            yield Synset(
                word_class,
                int(fields[1]),
                tuple(word.partition("(")[0] for word in words),
                " @i " in data,
                tuple(re.findall(r'"([^"]+)"', gloss)),
            )


@cache
def synsets() -> list[Synset]:
    return [synset for word_class in FILE_NAMES for synset in _read_synsets(word_class)]


@cache
def irregular_forms(word_class: str) -> dict[str, list[str]]:
    """The forms that WordNet's rules would not find, by lemma."""
    forms = defaultdict(list)
    for line in _lines(WORDNET / f"{FILE_NAMES[word_class]}.exc", "wordnet-base"):
        form, *lemmas = line.split()
        for lemma in lemmas:
            if form != lemma and form.isalpha():
                forms[lemma].append(form)
    return dict(forms)


@cache
def tag_counts() -> Counter[tuple[str, str]]:
    """How often WordNet's tagged texts have each lemma, by word class."""
    counts: Counter[tuple[str, str]] = Counter()
    for line in _lines(WORDNET / "cntlist.rev", "wordnet-base"):
        key, _, count = line.split()
        lemma, _, sense = key.partition("%")
        counts[lemma, _SENSE_TYPES[sense[0]]] += int(count)
    return counts


@cache
def scowl_levels(*kinds: str) -> dict[str, int]:
    """Each word of these lists with its level: 10 for the commonest, 80 for the most obscure."""
    levels: dict[str, int] = {}
    paths = [
        path
        for each in _SCOWL_SPELLINGS
        for kind in kinds
        for path in SCOWL.glob(f"{each}-{kind}.*")
    ]
    for path in sorted(paths or [SCOWL / "english-words.10"], key=lambda path: path.suffix):
        level = int(path.suffix[1:])
        if level <= _RAREST_SCOWL_LEVEL:
            for word in _lines(path, "scowl"):
                levels.setdefault(word, level)
    return levels

"""Write the open-class word lists: python -m tools.english.make_lexicon"""

import re
from collections import defaultdict
from collections.abc import Iterator

from mweld.cg_format.escaping import code_capitals, fold_case
from mweld.engines.lexc import Lexicon, load_lexicon

from . import inflection, layout
from .corpus_words import write_corpus_words
from .inflection import Forms, entry, level
from .sources import scowl_levels, synsets

_WORD = re.compile(r"[a-z]{2,}")
_NAME = re.compile(r"[A-Z][A-Za-z]+(?:'[A-Z][a-z]+)?|O'[A-Z][a-z]+")
_INITIALS = re.compile(r"[A-Z]{3,}")
_ROMAN_NUMERAL = re.compile(r"(?:c{0,3}|c?d)(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3})")
_COMMON, _FAMILIAR = 35, 50
_TOPICS_OF_NAMES = (14, 15)  # groups and places
_CLASS_OF_TAGS = {
    "INF": "V-base", "SG3": "SG3", "PAST": "PAST", "EN": "EN", "ING": "ING",
}  # fmt: skip


def _candidate_forms(lexicon: Lexicon, file_name: str) -> set[str]:
    """The forms that one written file's entries spell."""
    endings = ("", "s", "es", "e", "ing", "ed", "er", "est")
    stems = {each.lower for each in lexicon.entries() if each.file.endswith(file_name)}
    return {stem + ending for stem in stems for ending in endings}


class Written:
    """What the written files cover, and the lists therefore leave out."""

    def __init__(self) -> None:
        self._lexicon = load_lexicon(layout.WRITTEN)
        self._function_forms = {
            each.lower
            for each in self._lexicon.entries()
            if each.file.endswith(layout.FUNCTION_WORDS.name) and "V-e" not in each.continuation
        }

    def covers(self, lemma: str, word_class: str) -> bool:
        found = self._lexicon.lookup(lemma)
        listed = any(
            fold_case(each.lemma) == lemma and each.tags[0] == word_class for each in found
        )
        return listed or lemma in self._function_forms

    def irregular_verbs(self) -> dict[str, Forms]:
        verbs: dict[str, dict[str, tuple[str, ...]]] = defaultdict(dict)
        forms = _candidate_forms(self._lexicon, layout.IRREGULAR.name)
        forms |= _candidate_forms(self._lexicon, layout.FUNCTION_WORDS.name)
        for form in sorted(filter(inflection.is_listed, forms)):
            for lemma, tags, _ in self._lexicon.lookup(form):
                if len(tags) > 1 and "AUXV" not in tags and tags[-1] in _CLASS_OF_TAGS:
                    known = verbs[lemma].get(form, ())
                    verbs[lemma][form] = (*known, _CLASS_OF_TAGS[tags[-1]])
        return {lemma: forms for lemma, forms in verbs.items() if "V-base" in forms.get(lemma, ())}


def _lemmas(word_class: str) -> set[str]:
    words = {word for each in synsets() if each.word_class == word_class for word in each.words}
    return {
        word
        for word in words
        if _WORD.fullmatch(word)
        and (level(word) <= _COMMON or (len(word) > 2 and not _ROMAN_NUMERAL.fullmatch(word)))
    }


def _nouns() -> Iterator[tuple[str, list[str]]]:
    lemmas = _lemmas("N")
    # WordNet has plurals with senses of their own (arms, years), which the treebank does not.
    plurals = {inflection.plural(each) for each in lemmas if level(each) <= _FAMILIAR and each[2:]}
    for lemma in lemmas:
        if lemma not in plurals or lemma.endswith(("ics", "ss", "us")):
            yield lemma, inflection.noun_entries(lemma)
    for word in _initials():
        if word.lower() not in lemmas and level(word.lower()) > _FAMILIAR:
            yield word.lower(), [entry(code_capitals(word), word.lower(), "N")]


def _initials() -> Iterator[str]:
    """Familiar nouns in capitals that name no group or place, such as DNA."""
    levels = scowl_levels("upper", "abbreviations")
    for word_class, topic, words, is_instance, _ in synsets():
        if word_class == "N" and not is_instance and topic not in _TOPICS_OF_NAMES:
            familiar = (word for word in words if levels.get(word, _FAMILIAR + 1) <= _FAMILIAR)
            yield from (word for word in familiar if _INITIALS.fullmatch(word))


def _adjectives() -> Iterator[tuple[str, list[str]]]:
    lemmas = _lemmas("A")
    stems = filter(None, map(inflection.compared_stem, lemmas))
    compared = {stem + ending for stem in stems for ending in ("er", "est")}
    for lemma in lemmas - compared:
        yield lemma, inflection.adjective_entries(lemma)
    words = {word for each in synsets() if each.word_class == "A" for word in each.words}
    for word in words:
        if _NAME.fullmatch(word) and word.lower() not in lemmas:
            yield word.lower(), [entry(code_capitals(word), word.lower(), "A")]


def _adverbs() -> Iterator[tuple[str, list[str]]]:
    lemmas = _lemmas("ADV")
    stems = filter(None, map(inflection.compared_stem, lemmas))
    compared = {stem + ending for stem in stems for ending in ("er", "est")}
    # SCOWL has many adverbs of WordNet's adjectives that WordNet lacks.
    derived = {re.sub(r"(?<=[^aeiou])y$", "i", each) + "ly" for each in _lemmas("A")}
    for lemma in (lemmas - compared) | set(filter(inflection.is_listed, derived)):
        yield lemma, inflection.adverb_entries(lemma)


def _names() -> Iterator[tuple[str, list[str]]]:
    levels = scowl_levels("upper", "proper-names")
    names = {name for name, its_level in levels.items() if its_level <= _FAMILIAR}
    countable: set[str] = set()
    for synset in synsets():
        if synset.word_class == "N":
            if synset.is_instance or synset.topic in _TOPICS_OF_NAMES:
                names.update(synset.words)
            if not synset.is_instance:
                countable.update(word for word in synset.words if word + "s" in levels)
    countable &= names
    names -= {name + "s" for name in countable}
    by_form = {name.lower(): name for name in sorted(filter(_NAME.fullmatch, names))}
    for form, name in by_form.items():
        if len(form) > 2 or name.isupper():
            lemma = code_capitals(name)
            plurals = [entry(lemma, form + "s", "PROPN-pl")] if name in countable else []
            yield form, [entry(lemma, form, "PROPN"), *plurals]


def main() -> None:
    written = Written()
    irregular = written.irregular_verbs()
    verbs = ((lemma, inflection.verb_entries(lemma, irregular)) for lemma in _lemmas("V"))
    lists = {
        "Nouns": ("N", _nouns()),
        "Verbs": ("V", verbs),
        "Adjectives": ("A", _adjectives()),
        "Adverbs": ("ADV", _adverbs()),
        "Names": ("PROPN", _names()),
    }
    for name, (word_class, found) in lists.items():
        lines = {
            form: "  ".join(f"{each} ;" for each in dict.fromkeys(entries))
            for form, entries in found
            if not written.covers(form, word_class)
        }
        about = "From WordNet 3.0 and SCOWL, one lemma a line. See NOTICE for their licences."
        body = [f"LEXICON {name}", *(lines[form] for form in sorted(lines))]
        layout.write_generated(layout.WORD_LISTS[name], "!", "make_lexicon", about, body)
        print(f"{name}: {len(lines)}")
    write_corpus_words()


if __name__ == "__main__":
    main()

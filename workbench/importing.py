"""A target from a bilingual dictionary. See docs/targets.md."""

from __future__ import annotations

import json
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from ..cg_format.decoding import display_name, read_text
from ..cg_format.errors import MweldError, log
from ..cg_format.escaping import decode
from ..engines.glossary import quote_gloss, quote_lemma
from ..engines.idioms import check_line, read_definitions
from ..profiles import PROFILE_FILE, load_profile
from .dictionaries import Article, read_dictionary
from .headwords import Entry, Headword, Headwords, UnusableError
from .targets import check_vacant, template_files, write_files

ENTRIES_FILE = "imported.idioms"
GLOSSES_FILE = "imported.gloss"
SKIPPED_FILE = "skipped.tsv"

# The classes whose MWEs are tagged as the dictionary says. Others take their head's class.
_TAGGED_MWES = ("N", "V")
_MIN_KNOWN_SHARE = 0.2
_MIN_WORDS_TO_JUDGE = 10


@dataclass
class Imported:
    """What became of a dictionary's articles."""

    words: int = 0
    mwes: Counter[str] = field(default_factory=Counter)  # by category
    skipped: list[tuple[Article, str]] = field(default_factory=list)  # each with the reason


class _Importer:
    def __init__(self) -> None:
        self.result = Imported()
        self.entries: dict[str, dict[str, None]] = {}  # lines by header
        self.glosses: dict[str, dict[str, dict[str, None]]] = {}  # by tag, then lemma
        self._headwords = Headwords()
        self._definitions = read_definitions(load_profile().files("mark", "definitions"))
        self._known_words = 0

    def add_all(self, articles: list[Article]) -> None:
        self._headwords.look_up(article.headword for article in articles)
        for article in articles:
            try:
                if article is articles[0] and self._headwords.is_title(article.headword):
                    raise UnusableError("it is taken for a column title")
                self._add(article)
            except UnusableError as reason:
                self.result.skipped.append((article, str(reason)))

    def seems_english(self) -> bool:
        words = self.result.words
        return words < _MIN_WORDS_TO_JUDGE or self._known_words >= _MIN_KNOWN_SHARE * words

    def _add(self, article: Article) -> None:
        if not article.translations:
            raise UnusableError("it has no translation")
        headword = self._headwords.read(article.headword, article.word_class)
        tag = headword.word_class
        if headword.entries:
            lemma = self._add_entries(headword)
            tag = tag if tag in _TAGGED_MWES and article.word_class and lemma.islower() else ""
        else:
            (lemma,) = headword.words
            self.result.words += 1
            self._known_words += bool(self._headwords.readings(lemma))
        alternatives = self.glosses.setdefault(tag, {}).setdefault(lemma, {})
        alternatives.update(dict.fromkeys(map(quote_gloss, article.translations)))

    def _add_entries(self, headword: Headword) -> str:
        """The lemma of the unit."""
        lemma, *_ = map(self._lemma, headword.entries)
        for header, line in headword.entries:
            self.entries.setdefault(header, {})[line] = None
        self.result.mwes[headword.entries[0].header.strip("[]").split()[0]] += 1
        return lemma

    def _lemma(self, entry: Entry) -> str:
        try:
            return decode(check_line(entry.line, self._definitions, header=entry.header).lemma)
        except MweldError as error:
            raise UnusableError(f"it makes no valid entry: {error.message}") from None


def import_dictionary(
    dictionary: Path, folder: Path, encoding: str | None = None, force: bool = False
) -> Imported:
    """Write a target. `force` renews the imported files of a folder, and keeps its other files."""
    if not force or folder.is_file():
        check_vacant(
            folder, "name another folder with -o, or renew its imported files with --force"
        )
    name = display_name(dictionary)
    importer = _Importer()
    importer.add_all(read_dictionary(dictionary, encoding))
    if not importer.glosses:
        hint = "it needs two columns: English, and its translation"
        raise MweldError("the dictionary has no usable article", name, hint=hint)
    if not importer.seems_english():
        log.warning("%s: few headwords are English words; English must come first", name)
    source = json.dumps(dictionary.name, ensure_ascii=False)  # on one line, and valid YAML
    own = {key: text for key, text in _own_files(source).items() if not (folder / key).exists()}
    if PROFILE_FILE not in own and GLOSSES_FILE not in read_text(folder / PROFILE_FILE):
        log.warning("add %s and %s to %s", ENTRIES_FILE, GLOSSES_FILE, folder / PROFILE_FILE)
    write_files(folder, own | _imported_files(importer, source))
    return importer.result


def _own_files(source: str) -> dict[str, str]:
    """The files of a new target, with the imported ones last in its profile."""
    files = template_files()
    for old, new in (
        ("A target of my own", f'"Imported from {source[1:]}'),
        ("mwes.idioms, ...]", f"mwes.idioms, ..., {ENTRIES_FILE}]"),
        ("[glosses.gloss]", f"[glosses.gloss, {GLOSSES_FILE}]"),
    ):
        files[PROFILE_FILE] = files[PROFILE_FILE].replace(old, new)
    return files


def _imported_files(importer: _Importer, source: str) -> dict[str, str]:
    heading = [
        f"# Generated by `mweld target import` from {source}, whose licence applies.",
        "# Importing again replaces this file: make your own changes in the others.",
    ]
    entries, glosses = list(heading), list(heading)
    for header, lines in sorted(importer.entries.items()):
        entries += ["", header, *lines]
    for tag, lemmas in sorted(importer.glosses.items()):
        glosses += ["", f"[{tag}]"]
        glosses += [f"{quote_lemma(lemma)} = {', '.join(each)}" for lemma, each in lemmas.items()]
    skipped = ["line\theadword\treason"]
    skipped += [f"{each.line}\t{each.headword}\t{why}" for each, why in importer.result.skipped]
    files = {ENTRIES_FILE: entries, GLOSSES_FILE: glosses, SKIPPED_FILE: skipped}
    return {name: "\n".join(lines) + "\n" for name, lines in files.items()}


def summary(result: Imported, folder: Path) -> list[str]:
    kinds = ", ".join(f"{count:,} {category}" for category, count in result.mwes.most_common())
    lines = [
        f"words: {result.words:,}",
        f"MWEs: {result.mwes.total():,}" + (f" ({kinds})" if kinds else ""),
        f"skipped: {len(result.skipped):,}",
    ]
    if result.skipped:
        lines[-1] += f", listed in {folder / SKIPPED_FILE}"
    reasons = Counter(reason.partition(":")[0] for _, reason in result.skipped)
    return lines + [f"  {count:,} because {reason}" for reason, count in reasons.most_common()]

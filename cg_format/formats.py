"""The formats by name. Modules load when asked for, so that `--help` can list them at once."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .reading import Reader
    from .writing import Writer

READERS = {
    "text": "text.TextReader",
    "lines": "text.LinesReader",
    "tokens": "token_lines.TokenReader",
    "cohort": "cohort_stream.CohortReader",
    "conllu": "conllu.ConlluReader",
    "cupt": "conllu.ConlluReader",
}
WRITERS = {
    "cohort": "cohort_stream.CohortWriter",
    "text": "text.TextWriter",
    "lines": "text.LinesWriter",
    "tokens": "token_lines.TokenWriter",
    "conllu": "conllu.ConlluWriter",
    "cupt": "conllu.CuptWriter",
    "jsonl": "jsonl.JsonlWriter",
    "html": "html.HtmlWriter",
    "gloss": "interlinear.InterlinearWriter",
}


def reader_class(name: str) -> type[Reader]:
    module, _, attribute = READERS[name].partition(".")
    found: type[Reader] = getattr(import_module(f".{module}", __package__), attribute)
    return found


def writer_class(name: str) -> type[Writer]:
    module, _, attribute = WRITERS[name].partition(".")
    found: type[Writer] = getattr(import_module(f".{module}", __package__), attribute)
    return found

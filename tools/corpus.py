"""The text that the benchmarks run on."""

import re
from pathlib import Path

CORPUS = Path(__file__).resolve().parents[2] / "shared" / "corpora" / "ewt-train.cupt"


def sentence_lines(conllu: str) -> list[str]:
    """Each sentence's raw text, with a line end."""
    return [text + "\n" for text in re.findall("^# text = (.*)", conllu, re.MULTILINE)]

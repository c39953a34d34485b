"""Rebuild lexicon/eng/mwe/generated: `python -m tools.inventory`."""

from . import wordnet

wordnet.write_lists()

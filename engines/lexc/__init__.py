"""A lexc compiler and its look-up. See docs/lexc.md."""

from .lexicon import Analysis, Entry, Lexicon, load_lexicon

__all__ = ["Analysis", "Entry", "Lexicon", "load_lexicon"]

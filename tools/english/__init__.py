"""Generators of the English lexicon, frequencies and induced rules. See docs/english.md."""

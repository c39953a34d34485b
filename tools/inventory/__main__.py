"""Rebuild lexicon/eng/mwe/generated: `python -m tools.inventory`."""

from . import attested, wordnet

if __name__ == "__main__":
    wordnet.write_lists()
    attested.write_list()  # skips what WordNet's lists have

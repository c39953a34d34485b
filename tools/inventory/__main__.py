"""Rebuild lexicon/eng/mwe/generated: `python -m tools.inventory`."""

from .wordnet import write_lists

if __name__ == "__main__":
    write_lists()

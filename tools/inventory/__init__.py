"""Generators of the derived MWE lists in lexicon/eng/mwe/generated. See docs/inventory.md."""

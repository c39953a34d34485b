"""A Constraint Grammar engine that reads CG-3 and gives vislcg3's output. See docs/cg.md."""

from .grammar import Grammar

__all__ = ["Grammar"]

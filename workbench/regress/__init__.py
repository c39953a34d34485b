"""Regression tests of every stage's output. See docs/regress.md."""

"""Checks of a profile's rules and entries. See docs/workbench.md."""

"""Why a sentence came out as it did. See docs/workbench.md."""

"""The folders that the tools read and write: this checkout, whichever mweld is installed."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORPORA = ROOT.parent / "shared" / "corpora"

"""The quickest path, for grammars that only put tags on disambiguated text, in one pass.

Each set is one integer with a bit for each cohort of the batch, so a contextual test is a few
shifts and ANDs, and nothing is worked out for each kind of cohort.
"""

from .runner import BitRunner

__all__ = ["BitRunner"]

"""Bridges against plain look-up of every run of words."""

import random

import pytest

from mweld.engines.lexc import Lexicon
from mweld.engines.lexc.bridges import MAX_WORDS, BridgeWalker


def units(text, sentence):
    words = sentence.split()
    spans = BridgeWalker(Lexicon.from_text(text, bridged=True)).find(words)
    return ["_".join(words[start:end]) for start, end in spans]


@pytest.mark.parametrize(
    ("text", "sentence", "expected"),
    [
        ('< Ad "+" hoc > # ;', "an *a*d hoc plan", ["*a*d_hoc"]),
        ("as+it+were # ; as_if # ;", "as it is as if as it were", ["as_if", "as_it_were"]),
        # The first bridge fails at d, when the second is open too.
        ("a_b_c_x # ; b_c_d # ;", "a b c d", ["b_c_d"]),
        ("a_b # ; a_b_c_x # ; c_d # ;", "a b c d", ["a_b", "c_d"]),
        ("a_b # ; b_c_d # ;", "a b c d", ["a_b"]),
        ('< [{very} "+"]+ {good} > # ;', "very very very good very", ["very_very_very_good"]),
        ('< a "+" ?+ "+" c > # ;', "a any c a x y c", ["a_any_c"]),
        ("a_b_c # ;", "a b_c a_b c", []),
        ("a_b # ; ab # ;", "ab a bb", []),
        ("a_\\+ # ;", "a \\+", ["a_\\+"]),
    ],
)
def test_units(text, sentence, expected):
    assert units(text, sentence) == expected


def test_a_cycle_stops_at_the_limit():
    found = units('< a ["+" a]* > # ;', "a " * (MAX_WORDS + 2))
    assert [unit.count("a") for unit in found] == [MAX_WORDS, 2]


def test_a_thousand_entries_may_begin_alike():
    text = "".join(f'< [{{go}} | {{went}}] "+" {{w{n}}} "+" x > # ;\n' for n in range(1000))
    assert units(text, "went w999 x go w0 x") == ["went_w999_x", "go_w0_x"]


@pytest.mark.parametrize("seed", range(30))
def test_bridges_find_what_lookup_of_each_run_finds(seed):
    rng = random.Random(seed)
    names = ["Root", "A", "B"]
    text = "LEXICON Root\na_b # ;\n"
    for name in names:
        text += f"LEXICON {name}\n"
        for _ in range(4):
            piece = "".join(rng.choices(["a", "b", "_", "a_", "_b"], k=rng.randrange(4)))
            text += f"{piece} {rng.choice([*names, '#', '#'])} ;\n"
    words = [*rng.choices(["a", "b", "ab", "aa"], k=30), "a", "b"]
    plain = Lexicon.from_text(text)
    expected, start = [], 0
    while start < len(words):
        runs = ["_".join(words[start:end]) for end in range(start + 2, len(words) + 1)]
        known = [run for run in runs if plain.lookup(run)]
        expected += known[-1:]
        start += known[-1].count("_") + 1 if known else 1
    assert expected
    assert units(text, " ".join(words)) == expected

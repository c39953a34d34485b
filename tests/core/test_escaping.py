import sys

from hypothesis import given
from hypothesis import strategies as st

from mweld.cg_format.escaping import decode, encode, escape, restore_capitals, split_unit

words = st.text(
    st.sampled_from('*_"<+\\ sSuU0aÉİẞǅ\u0301\u00a0\u200b') | st.characters(), min_size=1
)


def test_capitals_are_coded_as_in_the_paper():
    assert encode("McDonald") == "*mc*donald"
    assert encode("Ärger") == "*ärger"


def test_every_character_comes_back():
    text = "".join(map(chr, range(sys.maxunicode + 1)))
    assert decode(encode(text)) == text


@given(words)
def test_a_word_comes_back(word):
    assert decode(encode(word)) == word
    assert len(encode(word).split()) == 1


@given(words)
def test_restoring_capitals_twice_is_harmless(word):
    assert restore_capitals(restore_capitals(encode(word))) == escape(word)


@given(st.lists(words, min_size=1, max_size=4))
def test_a_unit_splits_into_the_words_it_was_welded_from(members):
    assert list(map(decode, split_unit("_".join(map(encode, members))))) == members

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mweld import MweldError, Pipeline
from mweld.profiles import load_profile

PARENT = "stages:\n  tokenize:\n  premark:\n  mark:\n    rules: [a.cg3, b.cg3]\n"


def load(folder, text):
    for name in ("a.cg3", "b.cg3", "c.cg3"):
        (folder / name).touch()
    (folder / "parent.yaml").write_text(PARENT)
    (folder / "profile.yaml").write_text(text, "utf-8")
    return load_profile(folder)


@pytest.mark.parametrize(
    ("settings", "order"),
    [
        ("{rules: c.cg3}", "cab"),
        ("{rules: [..., c.cg3]}", "abc"),
        ("{rules: [c.cg3], inherit: false}", "c"),
        ("{without: [a.cg3]}", "b"),
    ],
)
def test_extending(tmp_path, settings, order):
    text = f"extends: parent.yaml\nstages:\n  premark: off\n  mark: {settings}\n"
    profile = load(tmp_path, text)
    assert profile.stages == ("tokenize", "mark")
    assert "".join(path.stem for path in profile.files("mark", "rules")) == order


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("extends: eng\nstage:\n", 2, "did you mean stages?"),
        ("stages:\n  mark:\n    rulez: []\n", 3, "unknown key 'rulez'"),
        ("stages:\n  mark:\n    rules: [d.cg3]\n", 3, "there is no file d.cg3"),
        ("format: 2\nnew: 1\n", 1, "format 1"),
        ("extends: .\n", 1, "extends itself"),
        ("extends: nowhere\n", 1, "no target 'nowhere'"),
        ("stages: [\n", 2, "not valid YAML"),
        ("description: !!python/object/apply:os.getcwd []\n", 1, "tags and aliases"),
        ("stages: " + "[" * 100_000, 1, "nest"),
        ("stages:\n  join:\nstages:\n", 3, "twice"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_is_named_with_its_place(tmp_path, text, line, words):
    with pytest.raises(MweldError) as caught:
        load(tmp_path, text)
    assert f"profile.yaml:{line}:" in str(caught.value)
    assert words in str(caught.value)


@given(
    st.integers(0, len(PARENT)), st.integers(0, 3), st.text(":[]{}&*!-'\"\n\t a?%\x01", max_size=4)
)
def test_a_mutated_profile_loads_or_gives_a_located_error(tmp_path, at, cut, inserted):
    try:
        assert load(tmp_path, PARENT[:at] + inserted + PARENT[at + cut :]).stages
    except MweldError as error:
        assert error.file.endswith("profile.yaml") and error.line


def units(folder, mark, text):
    (folder / "profile.yaml").write_text(f"extends: eng\nstages:\n  mark: {mark}\n")
    return {mwe.lemma: mwe for mwe in Pipeline(folder)(text)[0].mwes}


def test_veto_and_keep_reach_marked_and_premarked_mwes(tmp_path):
    text = "He gave up in front of the prime minister."
    assert list(units(tmp_path, "{veto: [give up, in_front_of]}", text)) == ["prime_minister"]
    assert list(units(tmp_path, "{keep: [VPC, P]}", text)) == ["give_up", "in_front_of"]


def test_a_users_rule_comes_first_and_is_the_source(tmp_path):
    (tmp_path / "my rules.cg3").write_text('# mine\nADD (>MW) ("up") IF (1 ("hope")) ;\n')
    found = units(tmp_path, "{rules: [my rules.cg3]}", "He gave up hope.")
    assert list(found) == ["up_hope"]
    assert found["up_hope"].source == f"{tmp_path}/my rules.cg3:2"

import io
import shutil
from pathlib import Path

import pytest
from browser import chromium, opened
from hypothesis import given
from hypothesis import strategies as st
from tiny import Project, cupt

from mweld import MweldError
from mweld.workbench.regress import suite as suites
from mweld.workbench.regress.folder import Folder
from mweld.workbench.regress.snapshot import as_cohorts, parse_snapshot, short_id, write_snapshot

LOOK, BOOK, KICK = "They look it up.", "They book it in front of the book.", "They kick the bucket."
ODD = 'The <script> "a_b" *c\\d J\u030c 1+1'
CORPUS = "".join(line + "\n" for line in (LOOK, BOOK, KICK, ODD))


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("recorded"))
    project.write("c/a.txt", CORPUS)
    project.run("regress", "init", "c", "--target", "tiny")
    return project


@pytest.fixture
def project(recorded, tmp_path, monkeypatch):
    """A copy, which also shows that a folder and its target can move together."""
    project = Project(tmp_path)
    shutil.copytree(recorded.path / "c", tmp_path / "c")
    monkeypatch.chdir(tmp_path)
    return project


def compared():
    suite = suites.Suite.open(Folder.open(Path("c")))
    suite.investigate(suite.gold())
    return suite


def break_rule(project):
    project.edit("tiny/choose.cg3", "(-1 Subject)", "(-2 Subject)")


def test_moving_rules_and_sentences_changes_nothing(project):
    before = project.read("c/expected.snap")
    for name in ("choose.cg3", "mark.cg3", "my.idioms"):
        project.write(f"tiny/{name}", "# A new line\n" + project.read(f"tiny/{name}"))
    project.write("c/a.txt", f"{ODD}\n\n{KICK}\n")
    (project.path / "c/b.txt").write_text(f" {BOOK}\r\n{LOOK}\r\n{LOOK}", "utf-16")
    assert project.run("regress", "test", "c").stdout == "4 sentences: no change\n"
    project.run("regress", "accept", "c")
    assert project.read("c/expected.snap") == before


def test_a_diff_in_full(project):
    break_rule(project)
    assert project.run("regress", "diff", "c", "--only", "look it", status=1).stdout == (
        f"changed {short_id(LOOK)} c/a.txt:1  They look it up.\n"
        "  first differs in disambiguate\n"
        '      "<look>"\n'
        '    -     "look" V\n'
        '    +     "look" N\n'
        '    tiny/choose.cg3:4: edited; it no longer applies to "look"\n'
        "      was SELECT:verb (V) IF (-1 Subject) ;\n"
        "      now SELECT:verb (V) IF (-2 Subject) ;\n"
        "  inherited by syntax, mark, join\n"
        '  lost look_up VPC.full "look … up"\n'
        "\n"
        "4 sentences: 1 changed, apart from 2 not chosen\n"
        "MWEs: 0 gained, 1 lost\n"
        "1 from disambiguate, tiny/choose.cg3:4\n"
    )


@pytest.mark.parametrize(
    ("file", "old", "new", "stage", "line", "note"),
    [
        ("choose.cg3", "SELECT:verb (V)", "\n\nSELECT:verb (N)", "disambiguate", 6, "edited"),
        ("choose.cg3", "SELECT:verb (V)", "SELECT (N)", "disambiguate", 4, "edited"),
        ("choose.cg3", "SELECT:verb", "# SELECT:verb", "disambiguate", 4, "removed"),
        ("choose.cg3", "SECTION", 'SECTION\nREMOVE ("look" V) ;', "disambiguate", 3, "new"),
        ("choose.cg3", "= PRON", "= DET", "disambiguate", 1, "the rule at tiny/choose.cg3:4"),
        ("syntax.cg3", "(%OBJ)", "(%SUBJ)", "syntax", 2, "edited"),
        ("mark.cg3", '"look" "kick"', '"kick"', "mark", 1, "the rule at tiny/mark.cg3:3"),
        ("mark.cg3", '(2 ("up"))', '(3 ("up"))', "mark", 3, "edited"),
        ("my.idioms", "kick° the bucket\n", "", "mark", 3, "removed"),
        ("my.idioms", "[VID]\n", "[VID]\nbook° it\n", "mark", 2, 'now applies to "book"'),
        ("words.lexc", "kick Both", "kick+N:kick #", "analyse", 6, "edited"),
        ("my.beta", "of\n", "of\nthe bucket\n", "premark", 2, 'now applies to "the"'),
    ],
)
def test_the_edit_is_named(project, file, old, new, stage, line, note):
    project.edit(f"tiny/{file}", old, new)
    changes = compared().changes
    assert changes
    for change in changes:
        (own,) = change.stages
        assert (own.stage, own.causes[0].source) == (stage, f"tiny/{file}:{line}")
        assert note in own.causes[0].note


def test_a_veto_is_traced_to_the_profile(project):
    project.edit("tiny/profile.yaml", "  mark:\n", "  mark:\n    veto: [look_up]\n")
    (change,) = compared().changes
    assert "tiny/profile.yaml" in [cause.source for cause in change.stages[0].causes]


def test_edited_files_are_all_named_when_no_rule_stands_out(project):
    project.edit("tiny/words.lexc", "+V:0", "+V+ADV:0")
    project.edit("tiny/profile.yaml", "  join:", "  join:  # last")
    printed = project.run("regress", "test", "c", status=1).stdout
    assert printed.endswith("3 from analyse, tiny/profile.yaml or tiny/words.lexc\n")


def test_a_later_stage_with_a_change_of_its_own_is_not_folded(project):
    break_rule(project)
    project.edit("tiny/mark.cg3", "VPC.full", "VPC.semi")
    change = compared().changes[0]
    assert [each.stage for each in change.stages] == ["disambiguate", "mark"]
    assert change.inherited == ["syntax", "join"]


def test_a_stage_that_is_switched_off(project):
    project.edit("tiny/profile.yaml", "{grammars: [syntax.cg3]}", "off")
    first = compared().changes[0].stages[0]
    assert (first.stage, first.causes[0][:2]) == (
        "syntax",
        ("tiny/profile.yaml", "the stage is gone"),
    )


def test_gold_tells_better_from_worse(project):
    break_rule(project)
    project.write("gold.cupt", cupt("They look///1 it up///1 .", "They kick the bucket ."))
    printed = project.run("regress", "test", "c", "--gold", "gold.cupt", status=1).stdout
    assert 'look_up VPC.full "look … up": worse' in printed
    assert 'kick_the_bucket VID "kick the bucket": better' in printed
    assert "by the gold labels of 2 sentences: 1 better, 1 worse" in printed


def test_a_cupt_corpus_keeps_its_words_and_is_its_own_gold(project):
    project.write("c/g.cupt", cupt("They kick///1 it up///1 isn't"))
    suite = compared()
    suite.accept(suite.changes)
    assert "  *they kick it up isn't\n" in project.read("c/expected.snap")
    break_rule(project)
    assert [each.verdict for each in compared().changes[-1].mwes] == ["worse"]


def test_running_text(project):
    project.write("t/a.txt", "They look it\nup. They kick\nthe bucket.\n")
    project.run("regress", "init", "t", "--target", "tiny", "--from", "text")
    assert sorted(parse_snapshot(project.read("t/expected.snap"), "")) == [KICK, LOOK]


def test_new_and_removed_sentences(project):
    project.edit("c/a.txt", BOOK, "They book it.")
    assert [change.kind for change in compared().changes] == ["new", "removed"]
    assert project.run("regress", "accept", "c").stdout == "2 changes accepted\n"
    assert compared().changes == []


def test_accepting_some_then_one_at_a_time(project):
    break_rule(project)
    project.run("regress", "accept", "c", "--only", short_id(BOOK)[:5])
    assert [change.text for change in compared().changes] == [LOOK, KICK]
    asked = project.run("regress", "accept", "c", "-i", stdin="y\nn\n").stdout
    assert asked.endswith("1 change accepted, 1 left\n")
    (left,) = compared().changes
    assert (left.text, left.stages[0].causes[0].source) == (KICK, "tiny/choose.cg3:4")


def test_an_unanswered_question_accepts_nothing(project):
    break_rule(project)
    assert (
        "nothing is accepted"
        in project.run("regress", "accept", "c", "-i", stdin="y\n", status=2).stderr
    )
    assert len(compared().changes) == 3


def test_an_interrupted_accept_leaves_the_old_files(project, monkeypatch):
    def interrupted(records, file):
        write_snapshot(records[:1], file)
        raise KeyboardInterrupt

    def files():
        return {path.name: path.read_bytes() for path in (project.path / "c").iterdir()}

    break_rule(project)
    before, suite = files(), compared()
    monkeypatch.setattr(suites, "write_snapshot", interrupted)
    with pytest.raises(KeyboardInterrupt):
        suite.accept(suite.changes)
    assert files() == before


def test_a_damaged_trace_costs_only_the_blame(project, caplog):
    break_rule(project)
    project.write("c/expected.trace", '["sentence", "x", {"mark": "1:unknown"}]')
    change = compared().changes[0]
    assert change.stages[0].causes[0].source == "tiny/choose.cg3:5"
    assert "expected.trace is damaged" in caplog.text


@pytest.mark.parametrize(
    ("command", "edit", "message"),
    [
        ("test tiny", None, "there is no regress.yaml in tiny"),
        ("init tiny", None, "there is no sentence to test"),
        ("init c", None, "has a snapshot already"),
        ("accept c --only zebra", None, "no change matches"),
        ("test c", ("c/expected.snap", "format 1", "format 2"), "reads snapshots of format 1"),
        ("test c", ("c/expected.snap", "\nsyntax", "\n<<<<<<< HEAD\nsyntax"), "not a line of a"),
        ("test c", ("tiny/choose.cg3", "-1 Subject", "-1 Nothing"), "tiny/choose.cg3:4"),
    ],
)
def test_errors_have_status_2(project, command, edit, message):
    if edit:
        project.edit(*edit)
    assert message in project.run("regress", *command.split(), status=2).stderr


def test_a_snapshot_reads_back(recorded):
    text, file = recorded.read("c/expected.snap"), io.StringIO()
    write_snapshot(parse_snapshot(text, "").values(), file)
    assert file.getvalue() == text


@given(st.integers(0, 6000), st.integers(0, 30), st.text('\t\n "<>:-9x', max_size=4))
def test_a_mutated_snapshot_is_read_or_located(recorded, at, length, inserted):
    text = recorded.read("c/expected.snap")
    at %= len(text)
    try:
        records = parse_snapshot(text[:at] + inserted + text[at + length :], "s")
    except MweldError as error:
        assert error.line > 0
    else:
        outputs = [output for record in records.values() for output in record.outputs.values()]
        assert all(len(as_cohorts(output)) >= len(output) for output in outputs)


def test_the_page_sets_before_beside_after(project):
    break_rule(project)
    project.edit("c/a.txt", "1+1", "2")
    project.run("regress", "diff", "c", "--html", "-o", "diff.html", status=1)
    with chromium() as browser, opened(browser, project.path / "diff.html") as page:
        before, after = page.locator(".change").first.locator(".text").all()
        assert before.locator("mark").all_inner_texts() == ["look", "up"]
        assert after.locator("mark").count() == 0
        assert before.bounding_box()["y"] == after.bounding_box()["y"]
        assert "tiny/choose.cg3:4" in page.locator(".cause").first.inner_text()
        assert page.locator("#index .lost").all_inner_texts() == ["− kick the bucket", "− look up"]
        assert "<script>" in page.locator(".change").last.inner_text()

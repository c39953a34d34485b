"""How the written rules do on the treebank: python -m tools.english.written_rules [RULE…]

Prints what each rule mends and harms, and for the rules named the sentences that they harm.
"""

import sys
from collections import Counter, defaultdict
from collections.abc import Sequence

from mweld.cg_format.escaping import decode
from mweld.engines.cg import Grammar

from . import layout
from .examples import Example, cross_analysed, gold_worth
from .make_frequencies import train_model
from .treebank import read_sentences

_SHOWN = 8
_CONTEXT = 5


def written_grammar() -> Grammar:
    """The rules that come before the induced ones."""
    text = layout.WRITTEN_RULES.read_text(encoding="utf-8").partition("INCLUDE generated/")[0]
    sets = layout.SETS.read_text(encoding="utf-8")
    return Grammar.from_text(text.replace(f"INCLUDE {layout.SETS.name} ;", sets))


def report(examples: Sequence[Example], shown: Sequence[str]) -> None:
    results = written_grammar().apply_windows([each.cohorts for each in examples], trace=True)
    worths = iter(gold_worth(examples).tolist())
    mended: Counter[str] = Counter()
    harmed = defaultdict(list)
    for example, result in zip(examples, results, strict=True):
        for place, (before, after) in enumerate(zip(example.cohorts, result, strict=True)):
            worth = dict(zip((each[:2] for each in before.readings), next(worths), strict=False))
            if not after.removed:
                continue
            best = max(after.removed, key=lambda each: worth.get(each[:2], 0))
            if worth.get(best[:2], 0) > max(worth.get(each[:2], 0) for each in after.readings):
                words = [decode(each.form) for each in example.cohorts]
                words[place] = f"[{words[place]}/{example.gold[place].kind}]"
                context = words[max(0, place - _CONTEXT) : place + _CONTEXT]
                harmed[best.trace[-1].name].append(" ".join(context))
            for each in after.removed:
                if each[:2] == before.readings[0][:2]:
                    gain = worth.get(after.readings[0][:2], 0) - worth[each[:2]]
                    mended[each.trace[-1].name] += gain > 0
    for name in sorted({*mended, *harmed}):
        print(f"{mended[name]:5} mended {len(harmed[name]):4} harmed  {name}")
        if name in shown:
            step = max(1, len(harmed[name]) // _SHOWN)
            print(*(f"        {each}" for each in harmed[name][::step]), sep="\n")


if __name__ == "__main__":
    report(cross_analysed(read_sentences(), train_model()[0]), sys.argv[1:])

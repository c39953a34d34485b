# English MWEs as a translation into Finnish needs them. See docs/targets.md.
format: 1
description: English for translation into Finnish
extends: eng
stages:
  mark:
    rules: [time.cg3, time.idioms, necessity.idioms, predicates.idioms, compounds.idioms, ..., phrases.idioms]

  gloss:
    glosses: [grammar.gloss, time.gloss, own-mwes.gloss, english-mwes.gloss, words.gloss, connectives.gloss]
    grammars: [select.cg3]
    copy: [PROPN]
    literal: [N, LVC]

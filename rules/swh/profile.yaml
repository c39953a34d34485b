# English MWEs as a translation into Swahili needs them. See docs/targets.md.
format: 1
description: English for translation into Swahili
extends: eng
stages:
  mark:
    rules: [adjectives.cg3, adjectives.idioms, predicates.idioms, nouns.idioms, ..., phrases.idioms]

  gloss:
    glosses: [grammar.gloss, own-mwes.gloss, english-mwes.gloss, words.gloss, connectives.gloss]
    grammars: [select.cg3]
    copy: [PROPN]
    literal: [N, LVC]

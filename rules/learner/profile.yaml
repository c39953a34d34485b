# English with every verb combination that a learner's dictionary lists. See docs/verbs.md.
format: 1
description: English, with plain combinations such as look at, wait for and go back
extends: eng
stages:
  mark:
    rules: [..., combinations.idioms]

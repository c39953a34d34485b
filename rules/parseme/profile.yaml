# Verbal MWEs only, as the PARSEME corpora mark them. See docs/verbs.md.
format: 1
description: verbal MWEs only, as PARSEME marks them
extends: eng
stages:
  mark:
    prepare: [compositional.cg3]
    rules: [entries.idioms]
    without: [frozen-article.idioms, three-word.idioms]
    keep: [VID, LVC, VPC, IAV, MVC]
    # Formulas and collocations in which each word keeps its meaning.
    veto:
      - be_sure
      - be_sure_to
      - feel_free
      - feel_like
      - get_married
      - get_ready
      - get_started
      - keep_posted
      - let_know
      - shake_hands
      - spend_time
      - waste_time
      - would_like
      - would_love

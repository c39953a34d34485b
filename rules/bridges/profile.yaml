# English, with MWEs found during look-up in place of premark. See docs/bridges.md.
format: 1
description: English, with bridge states in place of premark
extends: eng
stages:
  premark: off

  analyse:
    bridges:
      - lexicon/eng/bridges/flexible.lexc
      - lexicon/eng/bridges/generated/inventory.lexc
      - lexicon/eng/bridges/shared.lexc

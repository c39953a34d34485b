# An example, not a French analyser: the lexicon has only the words that the entries test.
# See docs/idarex.md and docs/pivot.md.
format: 1
description: "Example: French MWEs as IDAREX expressions and pivot entries"
stages:
  tokenize:
    rules: [tokenize.yaml]
  analyse:
    lexicon: [lexicon.lexc]
  syntax:  # with no grammar, it only restores capitals
  mark:
    definitions: [definitions.idarex]
    rules: [expressions.idarex, quantity.pivot]
  join:

# An example, not a German analyser: the lexicon has only the words of the example sentences.
# Nothing is disambiguated, since entries match ambiguous cohorts. See docs/idarex.md.
format: 1
description: "Example: German MWEs as IDAREX expressions and pivot entries"
stages:
  tokenize:
  analyse:
    lexicon: [lexicon.lexc]
  syntax:  # with no grammar, it only restores capitals
  mark:
    definitions: [definitions.idarex]
    rules: [expressions.idarex, separable.pivot]
  join:

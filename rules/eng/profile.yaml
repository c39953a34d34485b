# Plain English MWEs. Targets extend this profile. See docs/profiles.md.
format: 1
description: English, for no target language in particular
tagset: tagset.yaml
stages:
  tokenize:
    rules: [tokenize.yaml]

  premark:
    names: []

  analyse:
    kinds: [units.kinds]
    lexicon: []

  disambiguate:
    grammars: []

  syntax:
    grammars: []

  mark:
    definitions: [definitions.idarex]
    rules: []

  join:

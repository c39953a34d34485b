# An example: the MWEs of profile.yaml, from canonical forms in place of IDAREX expressions.
format: 1
description: "Example: French MWEs as canonical forms"
extends: profile.yaml
stages:
  mark:
    rules: [canonical.idioms]
    without: [expressions.idarex]

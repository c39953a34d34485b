# Verbal MWEs only, by the PARSEME guidelines. See docs/verbs.md.
format: 1
description: verbal MWEs only, as PARSEME marks them
extends: eng
stages:
  mark:
    keep: [VID, LVC, VPC, IAV, MVC]
    without: [frozen-article.idioms]

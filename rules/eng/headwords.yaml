# How dictionaries write English headwords, for `mweld target import`. See docs/targets.md.

# A dictionary's names for word classes, under the class's tag.
classes:
  N: n noun
  PROPN: pn propn name
  V: v vt vi vb verb irrv
  A: a adj adjective
  ADV: adv adverb
  PREP: prep preposition postposition
  CONJ: conj conjunction
  PRON: pron pronoun
  DET: det determiner art article
  NUM: num numeral
  INTJ: int interj interjection phrase phraseologicalunit proverb idiom

# What stands for a free phrase, under its slot in an .idioms file.
slots:
  sb: sb sb. s.o. s.b. so. smb smb. somebody someone
  sth: sth sth. s.th. smth smth. something
  sb/sth: sb/sth sth/sb sb./sth. sth./sb. somebody/something someone/something
  one's: one's
  sb's: sb's sb.'s s.o.'s somebody's someone's
  sth's: sth's sth.'s something's
  ...: ... …
# These spellings are slots only after a verb: `take someone in`, but `someone else`.
spelt_out: somebody someone something
# A word that fills each slot, to try a headword on the English rules.
samples: {sb: them, sth: it, sb/sth: it, one's: my, sb's: their, sth's: its, oneself: myself}

infinitive: to
# With one of these, a single word is still no MWE: `the quality`.
articles: the
# Before a bare pronoun these verbs are mostly meant literally: `have it`, `give me`.
everyday_verbs: be bring come do get give go have keep know like make put say see take tell want

# After a verb, these make it separable: `give it up`.
particles: >
  about across ahead along apart around aside away back by down forth forward in off on out over
  round through together under up
# These may be particles too, but are more often prepositions: `rely on`.
prepositions: >
  about across after against as at for from into of on onto to toward towards upon with within
  without

# Titles of a spreadsheet's English column, the surest first.
titles: english eng en headword lemma source src term word

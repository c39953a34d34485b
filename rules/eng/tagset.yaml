# The English cohort tags in the terms of other standards. See docs/tagset.md.
# In each table, the first row whose tags a reading all has decides.

upos:
  PUNCT: PUNCT
  PROPN: PROPN
  N: NOUN
  AUXV: AUX
  AUXMOD: AUX
  V: VERB
  A: ADJ
  NEG ADV: PART
  PRT: ADP
  ADV: ADV
  CC: CCONJ
  CS: SCONJ
  PREP: ADP
  DET: DET
  PRON: PRON
  NUM: NUM
  INFMARK>: PART
  GENMARK: PART
  INTJ: INTJ
  SYM: SYM

# The category of an MWE whose rule or entry names none, from the tags of its head.
categories:
  PROPN: N
  N: N
  AUXV: AUX
  AUXMOD: AUX
  V: VID
  A: ADJ
  ADV: ADV
  CC: CCONJ
  CS: SCONJ
  PREP: P
  DET: DET
  PRON: PRON
  NUM: NUM
  INTJ: INTJ

# Endings that share a cohort with their word, but are words of their own in UD.
clitics:
  - { when: GEN, endings: ["'s", "'"], lemma: "'s", tags: GENMARK }

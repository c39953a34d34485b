# English tokens and sentence ends, after the conventions of UD English. See docs/tokenize.md.
# A word in small letters matches in any case; one with a capital only as written.

# Mr. Brown: the stop is the word's, and never ends a sentence.
titles: >
  mr. mrs. ms. messrs. dr. drs. prof. Rev. Fr. Sr. Hon. Pres. Gov. Sen. Rep. Gen. Col. Lt. Maj.
  Capt. Cpl. Sgt. Pvt. Adm. Cmdr. Supt. Mt. Ft. Mme. Mlle. vs. v. cf. viz. e.g. i.e. eg. ie. p.s.

# Acme Inc. makes them: the stop is the word's, and ends a sentence only before an opener.
abbreviations: >
  etc. ect. inc. ltd. corp. co. bros. plc. dept. univ. assn. assoc. govt. jr. esq. ph.d. st. ave.
  blvd. rd. hwy. apt. ste. approx. appt. attn. ext. tel. misc. esp. incl. avg. est. al. ibid. pp.
  vol. vols. ch. eds. ft. lb. lbs. oz. sq. hr. hrs. mins. yr. yrs. tsp. tbsp. ps.
  jan. feb. Mar. apr. jun. jul. aug. sep. sept. oct. nov. dec.
  mon. tue. tues. Wed. thu. thur. thurs. fri. Sat.
  Ala. Ariz. Calif. Colo. Conn. Fla. Ga. Ky. Md. Mass. Mich. Minn. Okla. Tenn. Tex. Va. Wis.

# No. 5: the stop does not end a sentence before a number.
number_labels: No no Nos Fig fig Figs Art Sec sec Eq p c ca Op Para para

# do|n't, we|'ll. A noun's 's is not here: a genitive is one cohort.
clitics: n't 'll 're 've 'd 'm

splits:
  # it|'s: after these words 's is a verb or a pronoun, never a genitive.
  - it|'s he|'s she|'s that|'s there|'s here|'s what|'s who|'s where|'s when|'s why|'s how|'s let|'s
  # gon|na
  - can|not gon|na wan|na got|ta out|ta lem|me gim|me du|n|no y'|all
  # do|nt, as typed in haste
  - do|nt does|nt did|nt ca|nt wo|nt is|nt are|nt was|nt were|nt has|nt have|nt had|nt ai|nt
  - would|nt could|nt should|nt i|m i|ve you|re you|ve they|re they|ve that|s there|s what|s he|s she|s

# Not to be split at their punctuation.
whole: >
  w/ w/o b/c c/o n/a a/c 'em 'til 'till 'cause 'n' 's c++ ph.d u.s u.k u.s.a a.m p.m e.g i.e a.k.a

# e-mail, non-stop: the hyphen stays inside the word. Other hyphens are tokens.
prefixes: >
  anti bi co counter cross de e ex inter intra macro micro mid mis multi neo non post pre pro pseudo
  quasi re semi sub trans tri ultra un vice

# 5|pm, 10|kg, 9|a.m.
units: >
  am pm a.m. p.m. k m mm cm km kg g mg ml lb lbs oz ft mph min mins minutes hr hrs hour hours day days week
  weeks month months yr yrs year years mb gb kb mw b bn million

# example.com and report.pdf are one token each.
name_endings: >
  com org net edu gov mil info biz io co uk ca au de fr nz eu ly tv
  doc docx xls xlsx ppt pptx pdf txt rtf csv htm html xml json jpg jpeg gif png zip exe mp3 py md

# the officers' mess: a bare apostrophe after this letter is a genitive.
genitive_after: s

# With a capital, these begin a sentence: "… in the U.S. The plan failed."
openers: >
  a an the this that these those some any each every all both many most no i you he she it we they
  my your his her its our their there here what who which when where why how if although though
  because while since after before as but and or so yet however then now also still thus in on at
  for with by from to is are was were do does did have has had can could would should please
  thank thanks let yes not

# A line that ends with one of these is wrapped, not a heading.
continuers: >
  a an the of to in on at for with by from into about as than and or but that which whose is are
  was were my your his its our their - – ( &

# An example: qu'|il, n'|y.
proclitics: c' d' j' l' m' n' qu' s' t'

"""Ladders: instances of sure resources and one long shot, which can be valued at large sizes.

`finite` values a ladder that is written out, `subject` one that is given by its proportions as a
`Ladder`, and `hard` the paper's hard instance with its true, irrational bids.

>>> subject.limit_ratio(Ladder([1], [1], [1], n=1, p=1), perturbation="steps:1")
1/2
"""

from matchproof.engine.ladders import finite, hard, subject
from matchproof.model.ladder import Ladder

__all__ = ["Ladder", "finite", "hard", "subject"]

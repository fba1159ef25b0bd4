from flint import fmpq

from matchproof.engine.ladders import finite, hard, subject
from matchproof.model import families
from matchproof.model.ladder import Ladder

ladder = finite.recognise(families.hard(32))
assert finite.perturbed_greedy(ladder, fmpq(1, 10**6)) / finite.opt(ladder) < "0.632"

assert hard.ratio(93, width=fmpq(1, 10**5)) < "0.624"  # with the true, irrational w(t)
assert hard.limit_ratio() < "0.618"

assert fmpq(3, 4) in subject.ratio(Ladder([1], [1], [1], n=10**14, p="1e-24"))

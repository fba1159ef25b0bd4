"""The limit in which each arrival becomes k in a row, with its probabilities over k, as k → ∞.

An arrival then lasts one unit of time, and a resource that it is matched to is used up at the rate
of their edge's probability.
"""

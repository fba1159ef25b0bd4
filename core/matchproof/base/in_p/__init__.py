"""Numbers that depend on p, and the sweep over 0 < p ≤ 1 that decides their comparisons."""

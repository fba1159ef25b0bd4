"""The functions that ``matchproof`` exports: they take users' numbers, and return sympy's."""

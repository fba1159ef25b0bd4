"""The game between all online algorithms and a finite set of instances.

proofs/notes/methods.md describes its linear program.
"""

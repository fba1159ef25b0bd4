"""Scores without a discount on sparse graphs, by messages. proofs/notes/forests.md has the proofs.

A *message* for a set of resources is the chance that all of them are free at some time, as a
function of their own seeds. On a forest only single resources need one.
"""

"""Ladders: sure resources and one long shot. proofs/notes/ladder-values.md proves each bound."""

"""Proofs in Coq, ours and a user's: building them, replaying them, and the receipt of a replay."""

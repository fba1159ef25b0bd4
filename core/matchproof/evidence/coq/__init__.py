"""The proofs in ``proofs/coq/``: building them, replaying them, and the receipt of a replay."""

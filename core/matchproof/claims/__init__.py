"""Claims, the evidence for them, and the ledger.

pytest imports this package in every project where matchproof is installed, so it stays empty.
"""

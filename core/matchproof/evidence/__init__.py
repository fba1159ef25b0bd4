"""Evidence that other programs check: proofs in Coq, and obligations for solvers."""

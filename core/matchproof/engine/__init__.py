"""Exact values: sample paths, dynamic programs, seed cells, benchmarks and ladders."""

"""Exact values of online algorithms, for given seeds or without any."""

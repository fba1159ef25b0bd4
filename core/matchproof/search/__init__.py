"""Searches for bad instances: floats propose, and the exact engine decides."""

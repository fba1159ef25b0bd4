"""Drawings of instances, and the report as one self-contained page."""

"""Reductions: functions from an instance to a distribution over instances."""

"""Ladders: sure resources and one long shot. docs/ladders.md proves every bound used here."""

"""Instances of each setting, their classes of probabilities, and the named families."""

from matchproof.model.instances import Adwords, AnyInstance, BMatching, Instance

__all__ = ["Adwords", "AnyInstance", "BMatching", "Instance"]

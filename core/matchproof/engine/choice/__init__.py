"""The choice of a method for each value, by forecast cost. It gives a plan, ready to run."""

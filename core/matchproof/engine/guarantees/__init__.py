"""Both ends of the competitive ratio of Perturbed Greedy, for any perturbation."""

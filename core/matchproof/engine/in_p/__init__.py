"""Values for every p at once: the engine's programs, run on numbers in p or interpolated."""

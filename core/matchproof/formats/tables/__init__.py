"""Tables: edge lists and matrices, in files and in data frames."""

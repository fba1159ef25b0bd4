"""Exact methods that equal full enumeration and cost far less. `values` chooses among them."""

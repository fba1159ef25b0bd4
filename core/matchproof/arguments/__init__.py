"""From what a user gives to the objects that the engine takes. Each is read once, here."""

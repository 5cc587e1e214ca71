"""Search algorithms, and the ship problems that they solve. No Django."""

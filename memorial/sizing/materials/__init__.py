"""The list of materials of the whole system, its trenches and its cost."""

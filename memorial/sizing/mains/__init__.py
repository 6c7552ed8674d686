"""Mains. `design.size_main` reads top to bottom like the annex; the other modules are its steps."""

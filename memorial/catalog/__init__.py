"""Pipes, fittings, motors and water: data files, each figure with its source."""

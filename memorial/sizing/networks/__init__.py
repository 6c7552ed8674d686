"""Sizing a branched network."""

"""Channels and galleries."""

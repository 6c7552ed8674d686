"""Transient studies of mains."""

"""Pump stations."""

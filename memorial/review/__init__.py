"""Explain, diff and audit: a trace in, findings out."""

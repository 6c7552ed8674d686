"""Trace in; math, figures, HTML, PDF and JSON out. Does no hydraulics."""

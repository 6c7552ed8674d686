"""`memorial.json`: the trace, and the spec as it was read."""

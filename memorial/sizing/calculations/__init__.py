"""Working the engineer's own calculations on the same `Sheet` as ours.

`design` goes down the steps. `names` finds what a name stands for. `coherence` checks a formula's
dimensions, `conversions` picks the units that it is worked in, and `hand_conversions` and
`bare_numbers` refuse what would pass both and still be wrong. `desk` records it, and `failures`
tells why it has no result.
"""

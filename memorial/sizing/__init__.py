"""One module or package for each kind of unit: spec in, trace out."""

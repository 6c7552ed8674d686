"""The memorial as blocks, which the templates compose and every format is written from."""

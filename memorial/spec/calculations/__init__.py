"""`calculos`: the engineer's own calculations, as they are typed.

`tokens` and `parser` turn a formula's text into a `Phrase`; `steps` declares each kind of step,
`rows` reads a table's rows, and `calculation` puts them together, from the spec or from a model's
file. What a name stands for, and its dimension, is known only in `sizing/calculations`.
"""

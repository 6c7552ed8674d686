"""How large a calculation may be, so that it is quick, fits a page and opens in a spreadsheet."""

LONGEST_FORMULA = 500  # characters
MOST_TERMS = 60  # numbers and names, in one formula
DEEPEST = 12  # parentheses, functions, powers and signs, one inside another
LARGEST_EXPONENT = 1000
LONGEST_SYMBOL = 24
MOST_STEPS = 300  # in one calculation
MOST_COLUMNS, MOST_ROWS = 14, 500
MOST_OPTIONS = 60  # or bands
MOST_VALUES = 30_000  # in all the calculations of a project
#: Of a result other than zero. Beyond them a float lacks the digits that a page would print.
SMALLEST, LARGEST = 1e-9, 1e12

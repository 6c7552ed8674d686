"""A horizon is its years from the start of the plan, in ids and as a key. Only its label varies."""

import re
from typing import Self


class Dated(int):
    """A horizon that the engineer gave as a calendar year."""

    year: int

    def __new__(cls, years: int, year: int = 0) -> Self:
        horizon = super().__new__(cls, years)
        horizon.year = year
        return horizon


def counted(id: str, first_year: float | None) -> str:
    """`aab.20.Qa`, for an id typed with a calendar year: `aab.2041.Qa`."""
    if first_year is None:
        return id
    return re.sub(
        r"(?<=\.)\d{4}(?=\.)", lambda year: str(int(year[0]) - round(first_year)), id, count=1
    )


def without_horizon(id: str) -> str:
    """`aab.Qa`, for `aab.20.Qa`."""
    return re.sub(r"^([^.]+)\.\d+\.", r"\1.", id)


def horizon_label(horizon: int) -> str:
    if isinstance(horizon, Dated):
        return str(horizon.year)
    return {0: "início de plano", 1: "1 ano"}.get(horizon, f"{horizon} anos")

"""Root finding, for implicit equations."""

from collections.abc import Callable

METHOD = "método de Brent"


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Where `function` is zero. Raises ValueError unless it changes sign between the ends."""
    from scipy.optimize import brentq  # slow to import, and most projects never need it

    return float(brentq(function, low, high, xtol=1e-15, rtol=1e-13, maxiter=500))

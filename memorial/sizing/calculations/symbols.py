"""How a typed symbol is set: `Qmax` with its subscript, and `eta` as η."""

import re

_GREEK = {
    **{"alfa": "α", "alpha": "α", "beta": "β", "gama": "γ", "gamma": "γ", "delta": "δ"},
    **{"epsilon": "ε", "zeta": "ζ", "eta": "η", "teta": "θ", "theta": "θ", "kappa": "κ"},
    **{"lambda": "λ", "mi": "μ", "mu": "μ", "ni": "ν", "nu": "ν", "xi": "ξ", "rho": "ρ"},
    **{"sigma": "σ", "tau": "τ", "phi": "φ", "psi": "ψ", "omega": "ω", "Delta": "Δ"},
}
#: Each stays whole before an index: `Fr1`, `eta2`.
_NAMED = _GREEK | {each: each for each in ("Re", "Fr", "pH")}
#: With no subscript, as the start of a word has none: `Vol`, `ang`.
_WHOLE = re.compile(r"Δ.|[A-Z][aeiou][a-z]|[aeiou][a-z]{2}")
#: No word has a Q without its u.
_FLOW = re.compile(r"[Qq][a-tv-z][^\W_]*")
#: After capitals or one small letter: what is no rest of a word, as `ose` is in `Dose`.
_INDEXED = re.compile(
    r"([A-Z]+|Δ[A-Za-z]|[^\W\d_])"
    r"(\d\w*|[a-z]\d*|m[aá]x|m[ií]n|m[eé]d|adm|[uú]til|tot|total|real|nec|lim|dia|[b-df-hj-np-tv-z]+)"
)


def is_a_stand_in(symbol: str) -> bool:
    """The word that stands for a side of a check, which the engineer gave no symbol."""
    return symbol in ("valor", "lim")


def plain_description(typed: str) -> str:
    """That of a step which has none."""
    return f"Valor de {typed}"


def typeset(typed: str) -> str:
    """With an underscore before the subscript, as `Quantity` has it. A typed one is obeyed."""
    base, _, subscript = typed.partition("_")
    named = re.fullmatch(r"(\D+)(\d*)", base)
    if named and named[1] in _NAMED:
        base, subscript = _NAMED[named[1]], "_".join(filter(None, (named[2], subscript)))
    elif not subscript and _FLOW.fullmatch(base):
        base, subscript = base[0], base[1:]
    elif not subscript and not _WHOLE.fullmatch(base):
        base, subscript = found.groups() if (found := _INDEXED.fullmatch(base)) else (base, "")
    return f"{base}_{subscript.strip('_').replace('_', ',')}".rstrip("_")

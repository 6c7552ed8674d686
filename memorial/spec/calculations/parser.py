"""From a formula's text to `Expr`, by recursive descent. Nothing that is typed is ever run.

phrase  = sum (relation sum)*
sum     = signed (("+" | "−") signed)*
product = power (("×" | "/") signed-power)*
power   = atom ("²" | "^" signed-power)?
atom    = number | name | "π" | "(" sum ")" | "√" power | function "(" sum (";" sum)* ")"
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from memorial.problems import Location, fold, likely
from memorial.spec.calculations import limits
from memorial.spec.calculations.phrase import Literal, Phrase
from memorial.spec.calculations.tokens import Token, fault, tokens_of
from memorial.spec.figures import Unreadable
from memorial.trace.expr import FUNCTIONS, PI, Argument, Binary, Call, Expr, Negative

#: By each name that it answers to, folded: ours, Excel's and the usual English ones.
_FUNCTIONS = {fold(name): name for name in FUNCTIONS} | {
    **dict.fromkeys(("raiz", "sqrt"), "√"),
    **dict.fromkeys(("asin", "arcsen"), "asen"),
    **dict.fromkeys(("atan", "arctg", "arctan"), "atg"),
    **{"arccos": "acos", "sin": "sen", "tan": "tg", "log10": "log"},
    **{"maximo": "máx", "minimo": "mín"},
}
_LISTED = ["raiz", *(name for name in FUNCTIONS if name != "√")]
_OF_MANY = ("máx", "mín")
#: By the first five letters of a function that we lack.
_INSTEAD = {
    "se": "Para escolher um valor conforme outro, use o passo «consultar».",
    "soma": "Para somar uma coluna, use nela a chave «soma».",
    **dict.fromkeys(("teto", "piso", "arred", "int"), "Para arredondar, use o passo «adotar»."),
    "poten": "Para a potência, use «^».",
}
_CLOSING = {"(": ")", "[": "]"}
_PI = ("pi", "PI", "Pi")


def parse(text: str, where: Location, is_known: Callable[[str], bool] = lambda _: False) -> Phrase:
    """Raises `Unreadable`. `is_known` tells a hyphen in a name from a minus."""
    if len(text) > limits.LONGEST_FORMULA:
        raise Unreadable(
            f"a fórmula passa do limite de {limits.LONGEST_FORMULA} caracteres. Divida-a em passos."
        )
    return _Parser(" ".join(text.split()), is_known).phrase(where)


def is_reserved(symbol: str) -> bool:
    return symbol in _PI


class _Parser:
    def __init__(self, text: str, is_known: Callable[[str], bool]) -> None:
        self._text = text
        self._tokens = list(tokens_of(text, is_known))
        self._at = self._depth = self._terms = 0
        self._literals: dict[str, Literal] = {}
        self._spans: list[tuple[Expr, int, int]] = []

    def phrase(self, where: Location) -> Phrase:
        sides, relations = [self._sum()], []
        while relation := self._take("=", "≤", "≥", "<", ">"):
            relations.append(relation.kind)
            sides.append(self._sum())
        if self._next.kind != "end":
            raise self._unexpected()
        spans = tuple(self._spans)
        return Phrase(self._text, where, tuple(sides), tuple(relations), self._literals, spans)

    def _sum(self) -> Expr:
        start, node = self._next.start, self._signed(self._product)
        while sign := self._take("+", "−"):
            right = self._signed(self._product)
            node = self._placed(Binary("+" if sign.kind == "+" else "−", node, right), start)
        return node

    def _product(self) -> Expr:
        start, node = self._next.start, self._power()
        while sign := self._take("×", "/"):
            self._refuse_a_fraction(sign)
            right = self._signed(self._power)
            node = self._placed(Binary("×" if sign.kind == "×" else "/", node, right), start)
        return node

    def _refuse_a_fraction(self, sign: Token) -> None:
        """The inches of `3/4 pol` would divide."""
        before, after = self._tokens[self._at - 2].literal, self._next.literal
        is_glued = sign.kind == "/" and sign.end == self._next.start
        if is_glued and before and not before.unit and after and after.unit in ("pol", "cv", "hp"):
            message = "numa fórmula, a fração com unidade vai em decimais, como 0,75 pol."
            raise fault(self._text, sign.start, message)

    def _signed(self, unsigned: Callable[[], Expr]) -> Expr:
        if not (sign := self._take("+", "−")):
            return unsigned()
        with self._deeper():
            inner = self._signed(unsigned)
        return inner if sign.kind == "+" else self._placed(Negative(inner), sign.start)

    def _power(self) -> Expr:
        start, base = self._next.start, self._atom()
        if (raised := self._take("exponent")) and raised.literal:
            exponent = self._number(Literal(abs(raised.literal.number)), raised)
            if raised.literal.number < 0:
                exponent = self._placed(Negative(exponent), raised.start)
        elif self._take("^"):
            with self._deeper():
                exponent = self._signed(self._power)
        else:
            return base
        return self._placed(Binary("^", base, exponent), start)

    def _atom(self) -> Expr:
        token = self._take("number", "name", "π", "√", *_CLOSING)
        if token is None:
            raise self._missing()
        if token.literal:
            return self._number(token.literal, token)
        if token.kind == "π" or self._typed(token) in _PI:
            if [each.kind for each in self._tokens[self._at : self._at + 2]] == ["(", ")"]:
                self._at += 2  # Excel's PI()
            return self._term(replace(PI), token)
        if token.kind == "name" and self._next.kind not in _CLOSING:
            return self._term(Argument(self._typed(token), ""), token)
        with self._deeper():
            if token.kind in _CLOSING:
                return self._closed(token, self._sum())
            if token.kind == "√" and self._next.kind not in _CLOSING:
                return self._placed(Call("√", (self._power(),)), token.start)
            return self._call(token)

    def _call(self, name: Token) -> Expr:
        typed = self._typed(name)
        if not (function := _FUNCTIONS.get(fold(typed))):
            meant = likely(typed, _LISTED) if len(typed) > 2 else None
            advice = _INSTEAD.get(fold(typed)[:5]) or (meant and f"Quis dizer «{meant}»?")
            advice = advice or f"Para multiplicar, use «*». As funções são {', '.join(_LISTED)}."
            raise fault(self._text, name.start, f"«{typed}» não é uma função. {advice}")
        opening = self._next
        self._at += 1
        arguments = [self._sum()]
        while self._take(";"):
            arguments.append(self._sum())
        call = self._closed(opening, Call(function, tuple(arguments)))
        if (function in _OF_MANY) == (len(arguments) == 1):
            many = "dois ou mais valores, separados por «;»"
            wanted = many if function in _OF_MANY else "um só valor"
            raise fault(self._text, name.start, f"«{typed}» pede {wanted}.")
        return self._placed(call, name.start)

    def _closed(self, opening: Token, inner: Expr) -> Expr:
        if self._take(_CLOSING[opening.kind]):
            return inner
        if self._next.kind in ("end", ")", "]", "=", "≤", "≥", "<", ">"):
            message = f"falta o «{_CLOSING[opening.kind]}» que fecha este «{opening.kind}»."
            raise fault(self._text, opening.start, message)
        raise self._unexpected()

    def _number(self, literal: Literal, token: Token) -> Expr:
        self._literals.setdefault(literal.name, literal)
        return self._term(Argument(literal.name, ""), token)

    def _term(self, node: Expr, token: Token) -> Expr:
        self._terms += 1
        if self._terms > limits.MOST_TERMS:
            raise self._beyond(token, f"{limits.MOST_TERMS} números e nomes")
        return self._placed(node, token.start)

    @contextmanager
    def _deeper(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > limits.DEEPEST:
            raise self._beyond(self._next, f"{limits.DEEPEST} níveis, um dentro do outro")
        yield
        self._depth -= 1

    def _placed(self, node: Expr, start: int) -> Expr:
        self._spans.append((node, start, self._last.end))
        return node

    @property
    def _next(self) -> Token:
        return self._tokens[self._at]

    @property
    def _last(self) -> Token:
        return self._tokens[self._at - 1]

    def _take(self, *kinds: str) -> Token | None:
        if self._next.kind not in kinds:
            return None
        self._at += 1
        return self._last

    def _typed(self, token: Token) -> str:
        return self._text[token.start : token.end]

    def _beyond(self, token: Token, limit: str) -> Unreadable:
        message = f"a fórmula passa do limite de {limit}. Divida-a em passos."
        return fault(self._text, token.start, message)

    def _missing(self) -> Unreadable:
        after = f" depois de «{self._typed(self._last)}»" if self._at else ""
        return fault(self._text, self._next.start, f"falta um número ou um nome{after}.")

    def _unexpected(self) -> Unreadable:
        token, last, typed = self._next, self._last, self._typed(self._next)
        if token.kind in _CLOSING.values():
            message = f"este «{typed}» não fecha nada."
        elif token.kind == ";":
            message = "o «;» só separa os valores de máx(…) e mín(…)."
        elif token.kind in ("^", "exponent"):
            message = "há duas potências seguidas. Agrupe uma delas entre parênteses."
        elif typed.casefold() in ("e", "ou") and self._tokens[self._at + 1].kind in (
            "name",
            "number",
        ):
            message = "cada passo tem uma só comparação. Uma faixa se escreve 1 m/s <= V <= 3 m/s."
        else:
            message = f"falta um sinal entre «{self._typed(last)}» e «{typed}». "
            message += "Para multiplicar, use «*»."
            if last.kind == "number" and token.kind == "name" and typed != "x":
                message += " Se é unidade, confira a grafia, e escreva-a sem espaços: 2 m³/h."
        return fault(self._text, token.start, message)

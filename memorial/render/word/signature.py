"""The rule to sign on, and who signs. What the project does not say is a line to fill in."""

from memorial.render.word.markup import MILLIMETRE, Item, Par, cell, grid, row, rule, run, w
from memorial.render.word.styles import INK, Styles
from memorial.spec.identity import Identity

#: About how tall the block is, with the room to sign in.
HEIGHT = round(50 * MILLIMETRE)
_ROOM_TO_SIGN = round(20 * MILLIMETRE)
_LABEL, _LINE = round(20 * MILLIMETRE), round(85 * MILLIMETRE)


def signature(identity: Identity, styles: Styles) -> list[Item]:
    engineer, style = identity.engineer, styles["Bloco de assinatura"]

    def line(words: str, align: str = "") -> Par:
        return Par(style, run(words), keeps_with_next=True, align=align)

    def across(content: Par, borders: str = "") -> str:
        return row(cell(_LABEL + _LINE, content, span=2, borders=borders))

    def blank(label: str) -> str:
        underlined = rule("bottom", 0.4, INK)
        words, room = line(label, "left"), line("")
        words.spacing = room.spacing = w("spacing", before=140)
        return row(cell(_LABEL, words), cell(_LINE, room, borders=underlined))

    crea, art = "CREA n.º", "ART n.º"
    given = {
        "Nome:": engineer.name,
        "Título:": engineer.title,
        crea: engineer.crea,
        art: engineer.art,
    }
    lines = (
        engineer.name,
        " · ".join(filter(None, (engineer.title, "Responsável técnico"))),
        " · ".join(f"{label} {given[label]}" for label in (crea, art) if given[label]),
    )
    room = line("")
    room.spacing = w("spacing", before=_ROOM_TO_SIGN)
    rows = [across(room, rule("bottom", 0.6, INK))]
    rows += [across(line(words)) for words in lines if words]
    rows += [blank(label) for label, words in given.items() if not words]
    table = grid(styles["Tabela sem linhas"], [_LABEL, _LINE], *rows, align="center")
    company = Par(style, run(identity.company)) if identity.company else Par(styles["Espaço"])
    return [table, company]

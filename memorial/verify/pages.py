"""The two questions on the pages: where their figures come from, and whether the rest is ours."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from memorial.render.document.document import file_ending
from memorial.render.json.trace import Json
from memorial.render.pdf.imprint import NUMERAL, seal
from memorial.render.pdf.provenance import WHOLE_NAME
from memorial.review.attachments import damage_refused
from memorial.review.entries import spelled
from memorial.signing.answers import Answer, Question, Verdict, first_few
from memorial.signing.received import Received
from memorial.sizing.design import Design
from memorial.trace import Status
from memorial.verify.annotations import overlays, stray_stamps
from memorial.verify.calculator import Figure
from memorial.verify.figures import Stray, strays
from memorial.verify.measures import units_of
from memorial.verify.reprint import Reprinted, reprinted
from memorial.verify.sheets import Sheet, read_sheets
from memorial.verify.vocabulary import mentions
from memorial.verify.wording import Idiom, logo_texts, texts_of

FIGURES = Question("Os números das folhas saem desse cálculo?")
AS_PRINTED = Question("O texto e o desenho das folhas são os que o programa imprime?")


def examine_pages(received: Received, design: Design | None, agrees: bool) -> tuple[Answer, Answer]:
    """`agrees` if the attached trace is the one that `design` has."""
    again = reprinted(received, design)
    with damage_refused(received.where):
        as_printed = _as_printed(received, again)
        if again.is_alike and agrees:
            return FIGURES.yes(), as_printed
        if received.trace is None:
            return FIGURES.unknown(), as_printed
        return _figures(received, received.trace, read_sheets(received.data)), as_printed


def _as_printed(received: Received, again: Reprinted) -> Answer:
    is_ours = received.provenance or received.trace
    if is_ours and (covered := list(overlays(received.reader))):
        return AS_PRINTED.no(*first_few(covered))
    if again.is_alike:
        alike = f"Páginas iguais no texto e no desenho: {len(received.reader.pages)}."
        remarks = list(stray_stamps(received.reader, again.blocks))
        return AS_PRINTED.unknown(alike, *remarks) if remarks else AS_PRINTED.yes(alike)
    if again.verdict is Verdict.NO:
        return AS_PRINTED.no(*first_few(again.findings))
    if broken := list(_broken_seals(received)):
        return AS_PRINTED.no(*first_few(broken))
    blocks = received.made.signature_blocks
    return AS_PRINTED.unknown(*again.findings, *stray_stamps(received.reader, blocks))


def _broken_seals(received: Received) -> Iterator[str]:
    seals, pages = received.made.seals, received.reader.pages
    if seals and len(seals) != len(pages):
        yield f"O PDF tem {len(pages)} páginas, e foi gerado com {len(seals)}."
        return
    for number, (page, expected) in enumerate(zip(pages, seals, strict=False), 1):
        contents = page.get_contents()
        if contents is None or seal(contents.get_data()) != expected:
            yield f"Página {number}: não é mais a que foi gerada."


def _figures(received: Received, trace: Json, sheets: Sequence[Sheet]) -> Answer:
    has_house = received.may_have_a_house_style
    found = strays(sheets, trace, logo_texts(received.sources), restyled=has_house)
    own = _own_words(received, trace, sheets, found)
    excused = set(own)
    if faults := [*(each for each in found if each not in excused), *_misprinted(received, trace)]:
        return FIGURES.no(*first_few(faults))
    if unsaid := _unsaid_failures(received.made.file, trace, sheets):
        return (FIGURES.unknown if has_house else FIGURES.no)(unsaid)
    if figures := dict.fromkeys(each.figure for each in own):
        reason = "Estes números podem ser do texto dos modelos de quem gerou o PDF. Confira-os:"
        firsts = (next(each for each in own if each.figure == figure) for figure in figures)
        return FIGURES.unknown(reason, *first_few(each.quoted for each in firsts))
    if mute := [str(sheet.number) for sheet in sheets if not sheet.runs]:
        return FIGURES.unknown(f"Páginas sem texto que se possa ler: {', '.join(mute)}.")
    return FIGURES.yes()


def _unsaid_failures(file: str, trace: Json, sheets: Sequence[Sheet]) -> str:
    """The pages of a unit say "Não atende" at least once for each criterion that it fails."""
    lines = [line for sheet in sheets for line in sheet.lines]
    is_whole = file == WHOLE_NAME or any(line.text == "Ficha técnica" for line in lines)
    failed = {}
    for id, check in trace["checks"].items():
        unit = re.sub(r"(\.transiente)?\..*", r"\1", id)
        is_printed = is_whole or file.split("-", 2)[-1] == file_ending(unit)
        if check["status"] == Status.FAIL and is_printed:
            failed[unit, check.get("description")] = id
    label = Status.FAIL.label.casefold()
    said = sum(cell.casefold().startswith(label) for line in lines for cell in line.cells)
    if said >= len(failed):
        return ""
    ids = ", ".join(list(failed.values())[:5])
    return f"As folhas não trazem todos os “Não atende” do cálculo anexado: {ids}."


def _misprinted(received: Received, trace: Json) -> Iterator[str]:
    """The PDF's record of how it prints each value, against the values."""
    also = units_of(trace)
    for id, printed in received.made.figures.items():
        value = trace["values"].get(id)
        for text in printed:
            figure = Figure.leading(text.removeprefix("−"))
            if not (value and figure and figure.shows(value["value"], value.get("unit", ""), also)):
                given = spelled(value) if value else "nada"
                yield f"{id}: foi impresso como {text}, e o cálculo anexado traz {given}."


def _own_words(
    received: Received, trace: Json, sheets: Sequence[Sheet], found: Sequence[Stray]
) -> list[Stray]:
    """Those that templates which we lack may have printed: a letterhead, or a firm's own text."""
    made = received.made
    lettering, has_house = (
        set(made.lettering if made.seals else ()),
        received.may_have_a_house_style,
    )
    idiom = Idiom(texts_of(trace)) if found and has_house else None
    repeats = Counter(text for sheet in sheets for text in {line.text for line in sheet.lines})

    def is_own(stray: Stray) -> bool:
        if lettering.issuperset(NUMERAL.findall(stray.figure)):
            return True
        if not idiom:
            return False
        is_a_measure = any(each.unit or "," in each.figure for each in mentions(stray.figure))
        is_running = repeats[stray.line] > 1 and not stray.is_tabled
        return (
            is_running
            or not idiom.knows(stray.cells or [stray.line])
            or not (is_a_measure or stray.is_tabled)
        )

    return [each for each in found if not each.is_placed and is_own(each)]

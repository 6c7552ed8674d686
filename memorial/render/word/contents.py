"""The table of contents: a field, holding the entries that Word would find."""

from collections.abc import Mapping, Sequence

from memorial.render.document.blocks import Entry
from memorial.render.document.document import SUMMARY
from memorial.render.word.markup import TAB, Par, field, field_end, field_start, run, w
from memorial.render.word.places import Places
from memorial.render.word.runs import typed_runs
from memorial.render.word.styles import Styles


def titled(number: str) -> str:
    """What comes between a heading's number and its title."""
    return " " if number.endswith("–") else "\N{EN SPACE}" * bool(number)


def contents(
    entries: Sequence[Entry], letters: Mapping[str, str], styles: Styles, places: Places, width: int
) -> list[Par]:
    """`letters` has each annex's, by its anchor.

    An annex starts at sheet 1. No other page is known before a word processor lays them out.
    """
    lines, prefix = [], ""
    tabs = w("tab", val="right", leader="dot", pos=width)
    for entry in entries:
        target, starts = places.heading(entry.anchor), entry.anchor in letters
        prefix = f"{letters[entry.anchor]}-" if starts else prefix
        sheet = run(prefix) + field(f"PAGEREF {target} \\h", "1" * starts)
        if entry.anchor == SUMMARY.anchor:  # Writer would give its sheet iii as 3, a chapter's
            sheet = _for_word(sheet, otherwise=run("a seguir"))
        words = typed_runs(entry.number + titled(entry.number) + entry.title)
        link = w("hyperlink", words, TAB, sheet, anchor=target, history=1)
        lines.append(Par(styles[f"toc {entry.level}"], link, tabs=tabs))
    lines[0].content = _for_word(field_start('TOC \\o "1-2" \\h \\z')) + lines[0].content
    note = run("As folhas são numeradas por anexo.")
    return [*lines, Par(styles["Nota do memorial"], _for_word(field_end()) + note)]


def _for_word(runs: str, otherwise: str = "") -> str:
    """Writer freezes the pages inside a table of contents, and works them out anywhere else."""
    choice = f'<mc:Choice Requires="w15">{runs}</mc:Choice>'
    return (
        f"<mc:AlternateContent>{choice}<mc:Fallback>{otherwise}</mc:Fallback></mc:AlternateContent>"
    )

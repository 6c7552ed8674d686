"""The revision note: a comparison, set in the style of the memorial that it goes out with."""

import contextlib
import datetime
import re
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from memorial.problems import InputError, Location, refuse
from memorial.render.document.inlines import unbreakable
from memorial.render.json.trace import Json
from memorial.render.pdf.binding import Part as Printed
from memorial.render.pdf.binding import print_part
from memorial.render.pdf.glyphs import retyped
from memorial.render.pdf.press import PdfUnavailable
from memorial.render.pdf.provenance import NOTE_NAME, bare_archive
from memorial.render.resources import TEMPLATES
from memorial.review.diff import RENUMBERED, Diff, Part, ValueChange
from memorial.review.entries import foremost, level_of, titled
from memorial.spec.logo import Logo
from memorial.trace import numbers

#: In each table. A longer one would be the memorial over again.
_MOST_ROWS = 250
_TITLE = "Nota de Revisão"


def is_replaceable(file: Path) -> bool:
    """A memorial that was delivered, or a note that was signed, may be the only copy."""
    if not file.is_file():
        return True
    from memorial.review.attachments import damage_refused, open_pdf, pdf_bytes  # slow to import

    data, where = pdf_bytes(file), Location(str(file))
    with contextlib.suppress(InputError), damage_refused(where):
        metadata = open_pdf(data, where).metadata
        return b"/ByteRange" not in data and str(metadata and metadata.title).startswith(_TITLE)
    return b"%PDF-" not in data


def revision_note(diff: Diff, old: Json, new: Json, logo: Logo | None) -> bytes:
    jinja = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda each: unbreakable(each) if type(each) is str else each,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.filters |= {
        "foremost": _foremost,
        "names": _names,
        "titled": titled,
        "unbroken": lambda text: re.sub(r"(?<=[\d$]) ", "\N{NO-BREAK SPACE}", text),
        "plain": numbers.plain,
    }
    project = _identity(new)
    jinja.globals |= {  # what frame.html.j2 reads
        "project": project,
        "logo": logo.uri(retyped) if logo else "",
        "fingerprint": new.get("fingerprint", ""),
    }
    html = jinja.get_template("revision.html.j2").render(
        title=_TITLE,
        diff=diff,
        old=_identity(old),
        renumbered=RENUMBERED if diff.renumbers else "",
        most=_MOST_ROWS,
        tally=Counter(each["status"] for each in new["checks"].values()),
        failed=_failed(new),
    )
    author = project["engineer"]["name"] or project["company"] or project["client"]
    archive = bare_archive(project["title"], author, project["issued"])
    part = Printed(NOTE_NAME, _TITLE, html)
    try:
        return print_part(part, jinja.get_template("revision.css.j2").render(), archive)[0]
    except PdfUnavailable:
        raise
    except Exception:
        if not (logo and logo.is_vector):  # only drawing an SVG tells whether it can be drawn
            raise
        message = f"não foi possível desenhar «{logo.name}». Exporte o logotipo como PNG."
        raise refuse(logo.where, message) from None


def _foremost(changes: list[ValueChange]) -> list[ValueChange]:
    """Where the reaches do not all fit, none is listed, rather than the first few."""
    if len(changes) <= _MOST_ROWS:
        return changes
    cut = sorted(level_of(each.id) for each in changes)[_MOST_ROWS]
    above = [each for each in changes if level_of(each.id) < cut]
    return above or foremost(changes, _MOST_ROWS, lambda each: each.id)


def _names(parts: list[Part]) -> list[str]:
    """A quantity that came or went in several places of a unit is named once, with their count."""
    alike: dict[tuple[str, ...], list[Part]] = defaultdict(list)
    for part in parts:
        alike[part.description or part.title or part.id, *part.scope[:1]].append(part)
    return [
        titled(name, [*unit, f"{len(group)} casos"]) if len(group) > 1 else group[0].title or name
        for (name, *unit), group in alike.items()
    ]


def _failed(trace: Json) -> list[str]:
    """Each kind of check that fails, once for each unit, whether or not it failed before."""
    failed = (
        titled(check.get("description", id), check.get("scope", [])[:1])
        for id, check in trace["checks"].items()
        if check["status"] == "fail"
    )
    return list(dict.fromkeys(failed))


def _identity(trace: Json) -> dict[str, Any]:
    """What names one side, as the spec's `Identity` has it; blank where the trace does not say."""
    spec = trace.get("spec", {})

    def typed(key: str) -> str:
        return str(spec.get(f"projeto.{key}", {}).get("text", ""))

    revisions = {key.split(".")[2] for key in spec if key.startswith("projeto.revisoes.")}
    last = f"revisoes.{len(revisions)}"
    engineer = {"name": "nome", "title": "titulo", "crea": "crea", "art": "art"}
    return {
        **{name: trace.get(name, "") for name in ("title", "fingerprint", "version")},
        "engineer": {name: typed(f"responsavel.{key}") for name, key in engineer.items()},
        "company": typed("empresa"),
        "client": typed("contratante"),
        "revision": typed(f"{last}.numero") or "0",
        "reason": typed(f"{last}.descricao"),
        "issued": _day(typed(f"{last}.data") or typed("data")),
    }


def _day(text: str) -> datetime.date | None:
    with contextlib.suppress(ValueError):
        day, month, year = map(int, text[:10].split("/"))
        return datetime.date(year, month, day)
    return None

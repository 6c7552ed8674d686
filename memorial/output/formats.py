"""Each format's files, as bytes. A slow library is imported only for the format that needs it."""

from collections.abc import Callable
from dataclasses import dataclass, field

from memorial.output.options import FORMATS, Options
from memorial.render.json.trace import trace_bytes
from memorial.render.pdf.binding import warm_up
from memorial.render.pdf.press import PdfUnavailable
from memorial.render.workers import workers
from memorial.sizing.design import Design


@dataclass
class Rendered:
    formats: dict[str, dict[str, bytes]] = field(default_factory=dict)
    shortfall: str = ""  # why a format that was asked for could not be made
    heavy: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def render_formats(design: Design, options: Options, progress: Callable[[str], object]) -> Rendered:
    """While the workers lay out the PDFs, this process writes the other formats."""
    rendered, wanted, printing = Rendered(), options.formats, None
    made = rendered.formats
    count = min(options.processes, len(design.units)) if "pdf" in wanted else 1
    with workers(count, warm_up) as pool:
        if {"pdf", "html", "docx"}.intersection(wanted):
            from memorial.render.document.document import Document

            progress("Escrevendo os anexos")
            document = Document(design, draft=options.draft, templates=options.templates)
        if "html" in wanted or "pdf" in wanted:
            from memorial.render.html.frames import Frames
            from memorial.render.html.single_page import single_page
            from memorial.render.pdf.printing import Printing

            frames = Frames(document)
            if "pdf" in wanted:
                progress("Paginando os PDFs")
                printing = Printing(frames, pool, attach_sources=options.attach_sources)
            if "html" in wanted:
                page = single_page(frames, attach_sources=options.attach_sources)
                made["html"] = {"memorial.html": page.encode()}
        if "json" in wanted:
            made["json"] = {"memorial.json": trace_bytes(design)}
        if "docx" in wanted:
            from memorial.render.word import word_bytes

            progress("Escrevendo o documento do Word")
            made["docx"] = {"memorial.docx": word_bytes(document, options.templates)}
        if "xlsx" in wanted:
            from memorial.render.workbook import workbook_bytes

            progress("Escrevendo a planilha")
            made["xlsx"] = {"memorial.xlsx": workbook_bytes(design)}
        if "inp" in wanted:
            from memorial.render.epanet import inp_files

            made["inp"] = inp_files(design)
        if "csv" in wanted:
            from memorial.render.materials_csv import csv_files

            made["csv"] = csv_files(design)
        if printing:
            progress("Paginando os PDFs")
            try:
                made["pdf"], rendered.heavy = printing.files(), tuple(printing.heavy)
                rendered.warnings = tuple(map(str, printing.warnings))
            except PdfUnavailable as error:
                rendered.shortfall = str(error)
    rendered.formats = {name: made[name] for name in FORMATS if name in made}
    return rendered

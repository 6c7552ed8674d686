"""WeasyPrint, kept quiet and offline."""

import contextlib
import logging
import os
import sys
from collections.abc import Callable, Iterator
from importlib.metadata import version
from typing import Any

from memorial.render.pdf.glyphs import in_our_glyphs
from memorial.render.pdf.pango import load_weasyprint, why_not_loaded
from memorial.render.resources import FACES

_VARIANT = "pdf/a-3u"


class PdfUnavailable(Exception):
    """This machine cannot make PDFs; the message says how to mend that."""


class Press:
    """Lays out HTML with one stylesheet and one set of fonts, so that pages can be bound."""

    def __init__(self, stylesheet: str) -> None:
        try:
            weasyprint = load_weasyprint()
        except (OSError, ImportError, AttributeError) as error:  # the last, for a missing function
            reason = why_not_loaded(error)
            raise PdfUnavailable(f"Os PDFs não foram gerados, porque {reason}") from None
        self._weasyprint, self._fonts = weasyprint, weasyprint.text.fonts.FontConfiguration()
        self._fetcher = weasyprint.URLFetcher(allowed_protocols=["data"])
        with _errors_raised():
            local = weasyprint.URLFetcher(allowed_protocols=["file"])
            self._sheets = [
                weasyprint.CSS(string=_font_faces(), font_config=self._fonts, url_fetcher=local),
                weasyprint.CSS(
                    string=stylesheet, font_config=self._fonts, url_fetcher=self._fetcher
                ),
            ]
        self._images: dict[str, Any] = {}

    def lay_out(self, html: str) -> Any:
        with _errors_raised():
            source = self._weasyprint.HTML(string=in_our_glyphs(html), url_fetcher=self._fetcher)
            return source.render(
                font_config=self._fonts,
                stylesheets=self._sheets,
                cache=self._images,
                pdf_variant=_VARIANT,
            )

    def write(self, document: Any, finisher: Callable[[Any, Any], None] | None = None) -> bytes:
        """A link to a page that is not in this file becomes plain text. None is written twice."""
        anchors = {anchor for page in document.pages for anchor in page.anchors}
        links = [page.links for page in document.pages]
        for page in document.pages:
            live = (link for link in page.links if link[0] != "internal" or link[1] in anchors)
            page.links = list({link[:3]: link for link in live}.values())
        try:
            with _errors_raised(), _clock_stopped():
                return bytes(document.write_pdf(finisher=finisher, pdf_variant=_VARIANT))
        finally:
            for page, own in zip(document.pages, links, strict=True):
                page.links = own


def engines() -> dict[str, str]:
    """All that, besides our own version, decides where a line breaks or how a page is drawn."""
    from weasyprint.text.ffi import harfbuzz, harfbuzz_subset, pango

    major = max(each for each in range(100) if harfbuzz.hb_version_atleast(each, 0, 0))
    return {
        **{name: version(name) for name in ("weasyprint", "fonttools", "matplotlib", "pillow")},
        "pango": str(pango.pango_version()),
        "harfbuzz": f"{major}{'+subset' if harfbuzz_subset else ''}",
        "platform": sys.platform,
    }


@contextlib.contextmanager
def _clock_stopped() -> Iterator[None]:
    """fontTools dates each font that it subsets, and takes no other date than this variable's."""
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    try:
        yield
    finally:
        if before is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = before


def _font_faces() -> str:
    return "\n".join(face.rule(face.whole.as_uri()) for face in FACES)


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


@contextlib.contextmanager
def _errors_raised() -> Iterator[None]:
    """WeasyPrint only logs a broken figure or link; a page must not go out without it."""
    collector = _Collector()
    loggers = [logging.getLogger(name) for name in ("weasyprint", "fontTools")]
    states = [logger.propagate for logger in loggers]
    for logger in loggers:
        logger.addHandler(collector)
        logger.propagate = False
    try:
        yield
    finally:
        for logger, state in zip(loggers, states, strict=True):
            logger.removeHandler(collector)
            logger.propagate = state
    if collector.messages:
        raise RuntimeError(f"WeasyPrint: {'; '.join(collector.messages)}")

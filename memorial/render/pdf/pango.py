"""Loading WeasyPrint, which loads Pango; and, when that fails, what the engineer can do."""

import io
import re
import sys
from contextlib import nullcontext, redirect_stderr, redirect_stdout
from typing import Any

from memorial.render.pdf import pango_dlls

_ON_WINDOWS = sys.platform == "win32"
_INSTALL = f"""\
  Linux (Debian, Ubuntu): sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  macOS: brew install pango
  Windows: {pango_dlls.INSTALL}"""
_UNFIT = re.compile("[Ss]ymbol|architecture|ELF")


def load_weasyprint() -> Any:
    with (
        pango_dlls.no_others() if _ON_WINDOWS else nullcontext(),
        redirect_stdout(io.StringIO()),
        redirect_stderr(io.StringIO()),
    ):
        import weasyprint
        import weasyprint.text.fonts
    return weasyprint


def why_not_loaded(error: Exception) -> str:
    said = str(error).partition(".  Additionally")[0]
    if isinstance(error, ImportError):
        return f"a instalação do programa está incompleta. Instale-o de novo.\n  Erro: {said}"
    if _ON_WINDOWS:
        return pango_dlls.reason(said)
    if _UNFIT.search(said):
        return (
            "a biblioteca Pango encontrada é antiga ou não serve para este Python. Para instalar "
            f"a atual:\n{_INSTALL}\n  Erro: {said}"
        )
    return f"falta a biblioteca Pango. Para instalá-la:\n{_INSTALL}"

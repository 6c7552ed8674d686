"""Pango on Windows: where it is, keeping other programs' copies out, and why it didn't load.

WeasyPrint looks for each library on the PATH before it looks in Pango's folder, and programs such
as Tesseract and GtkSharp put their own there, under the same names.
"""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

VARIABLE = "WEASYPRINT_DLL_DIRECTORIES"
#: WeasyPrint's own defaults.
USUAL = (
    r"C:\msys64\ucrt64\bin",
    r"C:\msys64\mingw64\bin",
    r"C:\Program Files\GTK3-Runtime Win64\bin",
)
_PACMAN = "pacman -S mingw-w64-ucrt-x86_64-pango"
INSTALL = f"instale o MSYS2 na pasta sugerida, abra o terminal «MSYS2 UCRT64» e rode {_PACMAN}"
_ELSEWHERE = f"Se o MSYS2 está em outra pasta, ponha a ucrt64\\bin dele na variável {VARIABLE}."
#: A library that was found is named with its folder; one that wasn't, without.
_FOUND = re.compile(r"library '(.+[\\/].+\.dll)'", re.IGNORECASE)
_CAUSES = {
    "0x7e": "depende de uma DLL que falta",
    "0x7f": "está em conflito com uma DLL de outra versão",
    "0xc1": "usa uma DLL danificada ou de outra arquitetura (o Python e o Pango devem ser x64)",
}


@contextmanager
def no_others() -> Iterator[None]:
    """Meanwhile, the libraries can come from one installation only, if there is any."""
    with ExitStack() as restore:
        if folders := _installation():
            for name in ("PATH", VARIABLE):
                restore.callback(_set, name, os.environ.get(name))
                _set(name, ";".join(folders))
        if sys.platform == "win32":  # or a DLL that is unfit opens a dialogue box, and waits
            import msvcrt

            restore.callback(
                msvcrt.SetErrorMode, msvcrt.SetErrorMode(msvcrt.SEM_FAILCRITICALERRORS)
            )
        yield


def reason(said: str) -> str:
    """0x7e alone doesn't tell: Windows gives it for a missing library and for one that it needs."""
    if folders := _installation():
        return _unfit(Path(next(filter(_has_pango, folders))), said)
    if found := _FOUND.search(said):
        lines = [
            f"há um conflito de DLLs: o Windows achou {found[1]}, de outro programa, que não "
            "serve. Não a apague: o Pango do MSYS2, quando instalado, passa à frente dela.",
            f"Para obtê-lo, {INSTALL}",
        ]
    else:
        lines = ["falta a biblioteca Pango.", f"Para obtê-la, {INSTALL}"]
    lines.append(_ELSEWHERE)
    if _declared():
        lines.append(f"Hoje ela indica {'; '.join(_declared())}, onde não há Pango.")
    return "\n  ".join(lines)


def _unfit(folder: Path, said: str) -> str:
    cause = next((_CAUSES[code] for code in _CAUSES if said.endswith(code)), "não carregou")
    lines = [f"o Pango está instalado em {folder}, mas {cause}."]
    python = Path(sys.base_prefix)  # Windows looks beside python.exe first
    if twins := sorted(each.name for each in folder.glob("*.dll") if (python / each.name).exists()):
        lines.append(
            f"O Python de {python} traz outra cópia de {', '.join(twins[:5])}, que passa à "
            "frente. Use um Python sem ela, como o oficial."
        )
    if "msys" in str(folder).lower():
        lines.append(f"No terminal «MSYS2 UCRT64», rode pacman -Syu e depois {_PACMAN}")
    else:
        lines.append(f"Para usar outro, {INSTALL}")
    if folder in map(Path, _declared()):
        lines.append(f"Essa pasta vem da variável {VARIABLE}: corrija-a ou apague-a.")
    return "\n  ".join([*lines, f"Erro: {said}"])


def _installation() -> list[str]:
    if any(map(_has_pango, _declared())):
        return _declared()
    return list(filter(_has_pango, USUAL))[:1]


def _declared() -> list[str]:
    """cmd.exe keeps the quotes of `set NAME="…"` in the value."""
    return list(filter(None, (each.strip('" ') for each in os.getenv(VARIABLE, "").split(";"))))


def _has_pango(folder: str) -> bool:
    names = "libpangoft2-1.0-0.dll", "pangoft2-1.0-0.dll"
    return any(os.access(Path(folder, name), os.F_OK) for name in names)


def _set(name: str, value: str | None) -> None:
    if value is None:
        del os.environ[name]
    else:
        os.environ[name] = value

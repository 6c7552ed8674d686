"""The files of a project. All that the spec reads passes through here, and is remembered."""

import codecs
import os
import re
import unicodedata
from contextlib import suppress
from pathlib import Path

from memorial.problems import Location, refuse, suggestion

SPEC_NAME = "projeto.yaml"
LARGEST_FILE = 50_000_000

#: What Windows makes of `projeto.yaml` when it hides extensions, and the other usual suffix.
_OTHER_NAMES = ("projeto.yml", "projeto.yaml.txt")
_PICTURES = (".png", ".jpg", ".jpeg", ".svg")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\u00ad]")
#: Windows, then Excel's "CSV (MS-DOS)" and "CSV (Macintosh)".
_CODE_PAGES = ("cp1252", "cp850", "mac-roman")
_USUAL = "áàâãéêíóôõúüçñÁÀÂÃÉÊÍÓÔÕÚÜÇ°ºª²³·×µØ§½‰•–—“”‘’…\u00a0"
DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_FORBIDDEN = re.compile(r'[<>:"|?*\x00-\x1f]|^\.|[. ]$|^$')
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Files:
    """Reads from a folder. `used` holds each file read, under the name that the spec gave it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.used: dict[str, bytes] = {}
        self._confined: set[str] = set()
        self._pictures: set[str] = set()

    def expect_picture(self, name: str) -> None:
        """If it is missing, only pictures are offered in its place."""
        self._pictures.add(name)

    def read(self, name: str, cited_at: Location) -> bytes:
        if name not in self.used:
            self.used[name] = self.fetch(name, cited_at)
        return self.used[name]

    def read_inside(self, name: str, cited_at: Location) -> bytes:
        """For a file that no link may bring from outside the folder."""
        if name not in self._confined:
            self._confined.add(name)
            self.used.pop(name, None)
        return self.read(name, cited_at)

    def path(self, name: str) -> Path:
        """A name typed on Windows or macOS is found in any case and form of its accents."""
        path = self.folder / name.replace("\\", "/")
        with suppress(OSError, ValueError):
            if not path.exists():
                alike = [p for p in path.parent.iterdir() if _caseless(p) == _caseless(path)]
                return alike[0] if len(alike) == 1 else path
        return path

    def fetch(self, name: str, cited_at: Location) -> bytes:
        path = self.path(name)
        try:
            if name in self._confined and not _is_inside(path, self.folder):
                message = f"«{name}» é um atalho para fora da pasta do projeto. Copie-o para ela."
                raise refuse(cited_at, message)
            if not path.is_file():
                beside = sorted(each.name for each in path.parent.glob("*.*"))
                if name in self._pictures:
                    beside = [each for each in beside if each.lower().endswith(_PICTURES)]
                hint = suggestion(path.name, beside)
                raise refuse(cited_at, f"o arquivo «{name}» não foi encontrado. {hint}".strip())
            if path.stat().st_size > LARGEST_FILE:
                raise refuse(cited_at, f"o arquivo «{name}» passa do limite de 50 MB.")
            return path.read_bytes()
        except (OSError, ValueError):
            message = f"não foi possível ler «{name}». Feche-o em outros programas e tente de novo."
            raise refuse(cited_at, message) from None


def inner_path(cited: str) -> str | None:
    """The path as cited, if it stays inside the folder and is an ordinary name on any system."""
    parts = [part for part in re.split(r"[/\\]", cited) if part != "."]
    if not parts or any(_FORBIDDEN.search(part) or DEVICE.fullmatch(part) for part in parts):
        return None
    return "/".join(parts)


def _is_inside(path: Path, folder: Path) -> bool:
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))


def _caseless(path: Path) -> str:
    return unicodedata.normalize("NFC", path.name).casefold()


def spec_path(path: Path) -> Path:
    """The spec that a PROJECT argument means: the file itself, or the one in that folder."""
    with suppress(OSError):
        if path.is_file():
            return path
        if path.is_dir():
            named = map(Files(path).path, (SPEC_NAME, *_OTHER_NAMES))
            found = [each for each in named if each.is_file()]
            if len(found) > 1:
                both = f"«{found[0].name}» e «{found[1].name}»"
                raise refuse(Location(str(path)), f"a pasta tem {both}. Deixe só o que vale.")
            if found:
                return found[0]
            message = f"a pasta não tem um {SPEC_NAME}. Crie um com «memorial new PASTA»."
            raise refuse(Location(str(path)), message)
    raise refuse(Location(str(path)), "esta pasta ou arquivo não existe.")


def decode(data: bytes, name: str) -> str:
    """Text as Notepad or Excel saved it, with `\\n` line ends."""
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    for encoding in [marked] if marked else _guesses(data):
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        if "\0" not in text:
            if encoding in _CODE_PAGES:
                _refuse_mixed(data, name)
            lines = text.rstrip("\x1a")
            for end in ("\r\r\n", "\r\n", "\r"):
                lines = lines.replace(end, "\n")
            return unicodedata.normalize("NFC", _INVISIBLE.sub("", lines))
    line = 1 if marked else data.partition(b"\0")[0].count(b"\n") + 1
    raise refuse(Location(name, line), "o arquivo não é um texto legível. Salve-o como UTF-8.")


def _refuse_mixed(data: bytes, name: str) -> None:
    """UTF-8 with a piece pasted in from another encoding: read either way, some accents break."""
    if re.search(rb"\xc3[\xa0-\xba]|\xc2[\xb0-\xba]", data):
        readable = data.decode(errors="replace").partition("\ufffd")[0]
        where = Location(name, readable.count("\n") + 1)
        raise refuse(where, "o arquivo mistura duas codificações. Redigite os acentos desta linha.")


def _guesses(data: bytes) -> list[str]:
    if b"\0" not in data:
        return ["utf-8", max(_CODE_PAGES, key=lambda page: _likeness(data[:100_000], page))]
    if data.count(0) < len(data) / 10:  # a stray one: in UTF-16, every other byte of ours is 0
        return []
    return ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]


def _likeness(data: bytes, code_page: str) -> int:
    """How much like Portuguese the accents read in this code page."""
    return sum(map(data.decode(code_page, "replace").count, _USUAL))

"""A firm's own templates and CSS, which take the place of ours or follow them."""

import base64
import re
import traceback
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from jinja2 import BaseLoader, Environment, TemplateNotFound, TemplateSyntaxError, UndefinedError
from jinja2.exceptions import SecurityError

from memorial.problems import InputError, Location, Problem, nearest, refuse
from memorial.render.document.marks import Misplaced
from memorial.render.resources import TEMPLATES
from memorial.spec.figures import Unreadable
from memorial.spec.files import Files, decode
from memorial.spec.logo import raster

#: Under this prefix a house template reaches the original that it replaces.
ORIGINALS = "original"

_EMBEDDED = {".svg": "image/svg+xml", ".ttf": "font/ttf", ".otf": "font/otf"}
_COMMENT = re.compile(r"/\*.*?\*/|\{#.*?#\}|<!--.*?-->", re.DOTALL)
_FETCH = re.compile(
    r"""@import|(?:\burl\(|\bsrc\s*=|<link\b[^>]*\bhref\s*=)\s*+["']?+(?!data:|#|\{\{)""",
    re.IGNORECASE,
)
#: The templates of release 1 that wrote the annexes' HTML, as another template would name them.
_WROTE_HTML = re.compile(
    r"""["'](?:original/)?(?:(?:macros|checks|links)\.html\.j2|annexes/[^\n]*\.html\.j2)["']"""
)
_OUTDATED = (
    "este modelo é de uma versão em que os anexos eram escritos em HTML. Tire-o da pasta, ou "
    f"refaça-o a partir dos originais, em {TEMPLATES}. Os .css e o frame.html.j2 continuam valendo."
)


class House(BaseLoader):
    """Reads the whole folder at once, so that all its mistakes come out before any rendering."""

    def __init__(self, folder: Path) -> None:
        self.where = Location(str(folder))
        if not folder.is_dir():
            raise refuse(self.where, "a pasta de modelos não existe. Confira «--templates».")
        self._files = Files(folder)
        self._sources = {
            name: decode(self._files.read(name, self.where), self._path(name))
            for name in _template_names(folder)
        }
        if not self._sources:
            message = "a pasta de modelos não tem nenhum arquivo .j2 nem .css, nem um .docx."
            raise refuse(self.where, message)
        if problems := [*self._strays(), *self._fetches(), *self._bad_css()]:
            raise InputError(*problems)

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, None]:
        if template not in self._sources:
            raise TemplateNotFound(template)
        return self._sources[template], self._path(template), None

    def list_templates(self) -> list[str]:
        return list(self._sources)

    def lines(self) -> Iterator[tuple[str, Location]]:
        for name, source in self._sources.items():
            for number, line in enumerate(source.split("\n"), 1):
                yield line, Location(self._path(name), number)

    def embed(self, name: str) -> str:
        """The `embed` filter: a picture or a font of the folder, as a `data:` address."""
        folder = self._files.folder.resolve()
        if not self._files.path(name).resolve().is_relative_to(folder):
            raise Unreadable(f"«{name}» fica fora da pasta de modelos.")
        try:
            data = self._files.read(name, self.where)
            if raster.media_type(data):
                data = raster.prepared(data)
        except InputError as error:
            raise Unreadable(error.problems[0].message) from None
        except Unreadable as error:
            raise Unreadable(f"«{name}» {error}") from None
        kind = raster.media_type(data) or _EMBEDDED.get(PurePosixPath(name).suffix.lower())
        if not kind:
            raise Unreadable(f"«{name}» não é PNG, JPEG, SVG, TTF nem OTF.")
        return f"data:{kind};base64,{base64.b64encode(data).decode()}"

    def explain(self, error: Exception) -> InputError:
        """Place an error of rendering at the last line of a house template that it went through."""
        own = set(map(self._path, self._sources))
        frames = traceback.extract_tb(error.__traceback__)
        lines = [Location(at.filename, at.lineno or 0) for at in frames if at.filename in own]
        return refuse(lines[-1] if lines else self.where, _in_portuguese(error))

    def _path(self, name: str) -> str:
        return str(self._files.path(name))

    def _strays(self) -> Iterator[Problem]:
        """A template that replaces none and that none includes would be ignored in silence."""
        ours = _template_names(TEMPLATES)
        for name in self._sources:
            included = any(name in text for other, text in self._sources.items() if other != name)
            if _WROTE_HTML.search(f'"{name}" {self._sources[name]}'):
                yield Problem(Location(self._path(name)), _OUTDATED)
            elif not (name.endswith(".css") or name in ours or included):
                hint = f" Quis dizer «{meant}»?" if (meant := nearest(name, ours)) else ""
                yield Problem(
                    Location(self._path(name)),
                    f"este arquivo não substitui nenhum modelo, e nenhum outro o inclui.{hint} "
                    f"Os originais estão em {TEMPLATES}.",
                )

    def _fetches(self) -> Iterator[Problem]:
        for name, source in self._sources.items():
            code = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), source)
            for fetch in _FETCH.finditer(code):
                yield Problem(
                    Location(self._path(name), code.count("\n", 0, fetch.start()) + 1),
                    "o documento não busca arquivos nem endereços. Ponha a imagem ou a fonte na "
                    "pasta de modelos e escreva {{ 'nome.png'|embed }} no lugar do endereço.",
                )

    def _bad_css(self) -> Iterator[Problem]:
        for name, source in self._sources.items():
            if name.endswith(".css") and "{%" not in source and "{#" not in source:
                for line in _css_errors(re.sub(r"\{\{.*?\}\}", "x", source)):
                    message = "erro de CSS. Confira as chaves, os dois-pontos e o ponto e vírgula."
                    yield Problem(Location(self._path(name), line), message)


def for_pages(folder: Path | None) -> Path | None:
    """The folder, unless all it has is for Word: then the HTML and the PDFs are wholly ours."""
    return None if folder and word_files(folder) and not _template_names(folder) else folder


def word_template(folder: Path) -> Path | None:
    if len(found := word_files(folder)) > 1:
        names = ", ".join(f"«{path.name}»" for path in found)
        message = f"a pasta de modelos tem mais de um arquivo do Word: {names}. Deixe só um."
        raise refuse(Location(str(folder)), message)
    return found[0] if found else None


def word_files(folder: Path) -> list[Path]:
    """Word keeps a `~$` file beside one that is open, and macOS a `._` one."""
    found = (path for path in folder.glob("*") if path.suffix.lower() in (".docx", ".dotx"))
    return sorted(path for path in found if path.is_file() and not path.name.startswith(("~", ".")))


def _template_names(folder: Path) -> list[str]:
    found = (path for path in folder.rglob("*") if path.suffix in (".j2", ".css"))
    names = (path.relative_to(folder).as_posix() for path in found if path.is_file())
    return sorted(name for name in names if "/." not in f"/{name}")


def _css_errors(source: str) -> Iterator[int]:
    import tinycss2  # type: ignore[import-untyped]

    waiting = tinycss2.parse_stylesheet(source)
    while waiting:
        node = waiting.pop()
        if node.type == "error":
            yield node.source_line
        elif getattr(node, "content", None):
            waiting += tinycss2.parse_blocks_contents(node.content)


def _in_portuguese(error: Exception) -> str:
    """Jinja's own words follow in brackets, since they name what it stumbled on."""
    match error:
        case Unreadable() | Misplaced():
            return str(error)
        case TemplateNotFound():
            return f"o modelo «{error.name}» não existe."
        case TemplateSyntaxError():
            return f"erro de sintaxe no modelo ({error.message})."
        case SecurityError():
            return f"o modelo tenta algo que não é permitido ({error})."
        case UndefinedError():
            return f"o modelo usa um nome que não existe ({error})."
        case RecursionError():
            return f"o modelo inclui a si mesmo. Para partir do nosso, use «{ORIGINALS}/NOME»."
    return f"o modelo não pôde ser executado ({error})."

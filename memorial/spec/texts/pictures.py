"""A text's pictures: only from the project's folder, and through the logo's guards."""

import hashlib
import posixpath
import re
from urllib.parse import unquote

from memorial.problems import InputError, Location, refuse
from memorial.spec.figures import Unreadable
from memorial.spec.files import Files, inner_path
from memorial.spec.logo import prepared, raster, vector
from memorial.spec.texts.parts import Image

MOST_PICTURES = 60
#: 250 dots to the inch across a sheet. Lowering any of these changes what older PDFs rebuild to.
LIMITS = raster.Limits("a figura", longest_side=1600, heaviest=180_000, qualities=(88, 75, 60))

_WIDEST, _TALLEST = 160, 200  # mm
_MM_A_PIXEL = 25.4 / 120
_ELSEWHERE = re.compile(r"[a-z][a-z0-9+.-]*:|[/~]", re.IGNORECASE)
_COPY_IT = "Salve a imagem na pasta do projeto e escreva o nome do arquivo."
#: By the hash of its file. A photograph takes a second, and `watch` reads all at every save.
_PREPARED: dict[bytes, bytes] = {}


class Pictures:
    """Those of one project's texts."""

    def __init__(self, files: Files) -> None:
        self._files, self._count = files, 0

    def image(self, address: str, where: Location) -> Image:
        """It is looked for beside the text that cites it, and then from the project's folder."""
        self._count += 1
        if self._count > MOST_PICTURES:
            raise refuse(where, f"os textos passam do limite de {MOST_PICTURES} figuras.")
        refusals = []
        for name in _names(address, where):
            self._files.expect_picture(name)
            try:
                data = self._files.read_inside(name, where)
            except InputError as error:
                refusals.append(error)
                continue
            return _image(name, data, where)
        raise next((each for each in refusals if "Quis dizer" in str(each)), refusals[0])


def _names(address: str, where: Location) -> list[str]:
    if not address:
        raise refuse(where, "falta o nome do arquivo da figura, entre os parênteses.")
    spellings = [each.replace("\\", "/") for each in (unquote(address), address)]
    folder = posixpath.dirname(where.file.replace("\\", "/"))
    paths = [
        posixpath.normpath(posixpath.join(start, each))
        for start in (folder, "")
        for each in spellings
        if not any(map(_ELSEWHERE.match, spellings))
    ]
    if names := list(dict.fromkeys(filter(None, map(inner_path, paths)))):
        return names
    if all(path.startswith("..") for path in paths):
        raise refuse(where, f"a figura «{address[:80]}» está fora da pasta do projeto. {_COPY_IT}")
    raise refuse(where, f"«{address[:80]}» não serve de nome de arquivo. Renomeie a figura.")


def _prepared(data: bytes) -> bytes:
    key = hashlib.sha256(data).digest()
    if key not in _PREPARED:
        if len(_PREPARED) > 4 * MOST_PICTURES:
            _PREPARED.clear()
        _PREPARED[key] = prepared(data, LIMITS)
    return _PREPARED[key]


def _image(name: str, data: bytes, where: Location) -> Image:
    try:
        data = _prepared(data)
    except Unreadable as error:
        raise refuse(where, f"«{name}» {error}") from None
    if media_type := raster.media_type(data):
        width, height = (side * _MM_A_PIXEL for side in raster.size(data))
    elif size := vector.size(data):
        width, height = size
    else:
        raise refuse(where, f"«{name}» não diz o seu tamanho. Exporte a figura como PNG.")
    scale = min(1, _WIDEST / width, _TALLEST / height)
    width, height = (max(round(side * scale, 1), 0.1) for side in (width, height))
    return Image(name, data, media_type or "image/svg+xml", width, height)

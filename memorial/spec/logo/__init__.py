"""The letterhead's logo, made fit to print on every page and to attach to every PDF.

Preparing a logo that is already prepared gives the same bytes. A PDF carries the prepared one, and
must rebuild from it.
"""

import base64
import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field

from memorial.problems import InputError, Location
from memorial.spec.figures import Unreadable
from memorial.spec.logo import raster, vector
from memorial.spec.nodes import Node, Scalar
from memorial.spec.readers import Context, Reader, Reported, Schema


@dataclass(frozen=True)
class Logo:
    name: str
    where: Location
    data: bytes = field(repr=False)

    @property
    def is_vector(self) -> bool:
        return not raster.media_type(self.data)

    @property
    def media_type(self) -> str:
        return raster.media_type(self.data) or "image/svg+xml"

    @property
    def lettering(self) -> str:
        return vector.lettering(self.data) if self.is_vector else ""

    def uri(self, retype: Callable[[str], str] = str) -> str:
        """The lettering of an SVG goes through `retype`."""
        drawn = vector.in_our_fonts(self.data, retype) if self.is_vector else self.data
        return f"data:{self.media_type};base64,{base64.b64encode(drawn).decode()}"

    def __str__(self) -> str:
        """What the project's fingerprint takes: the picture, whatever its file is called."""
        return f"imagem {hashlib.sha256(self.data).hexdigest()[:12]}"


def prepared(data: bytes, limits: raster.Limits) -> bytes:
    try:
        return (raster.prepared if raster.media_type(data) else vector.prepared)(data, limits)
    except vector.Unfit as error:
        raise Unreadable(f"{error} Exporte {limits.noun} como PNG.") from None


class LogoFile(Reader[Logo]):
    def read(self, node: Node, key: str, context: Context) -> Logo:
        if not isinstance(node, Scalar):
            raise context.report(node.where, f"«{key}» espera o {self.expects()}.")
        if "://" in node.text or node.text.startswith("data:"):
            raise context.report(
                node.where,
                f"«{key}» não aceita um endereço. Salve a imagem na pasta do projeto e escreva o "
                "nome do arquivo.",
            )
        context.files.expect_picture(node.text)
        try:
            data = context.files.read(node.text, node.where)
            return Logo(node.text, node.where, prepared(data, raster.LOGO))
        except InputError as error:
            context.problems += error.problems
            raise Reported from None
        except Unreadable as error:
            raise context.report(node.where, f"«{key}»: «{node.text}» {error}") from None

    def expects(self) -> str:
        return "nome de um arquivo PNG, JPEG ou SVG"

    def schema(self) -> Schema:
        return {"type": "string"}

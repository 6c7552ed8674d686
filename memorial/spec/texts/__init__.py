"""`textos`: the engineer's own chapters, in Markdown."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from memorial.problems import InputError, Location, refuse
from memorial.spec.files import decode
from memorial.spec.logo import raster, vector
from memorial.spec.nodes import Items, Node, Scalar
from memorial.spec.readers import Context, Reader, Reported, Schema
from memorial.spec.texts.captions import with_numbers
from memorial.spec.texts.outline import numbered
from memorial.spec.texts.parts import Illustration, Part, Passage
from memorial.spec.texts.pictures import Pictures

MOST_FILES, MOST_LETTERS = 40, 500_000

_OTHER_FORMATS = {
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf"): "um documento do Word, ou de outro programa",
    (b"%PDF-",): "um PDF",
}
#: Word's line and page breaks.
_BREAKS = re.compile("[\x0b\x0c\x85\u2028\u2029]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1d\x7f-\x9f\ufffe\uffff]")


@dataclass(frozen=True)
class Texts:
    """The files, read on as one. `names` are as the spec cites them."""

    names: tuple[str, ...] = ()
    parts: tuple[Part, ...] = field(default=(), repr=False)
    passages: tuple[Passage, ...] = field(default=(), repr=False)

    @property
    def illustrations(self) -> list[Illustration]:
        return [part for part in self.parts if isinstance(part, Illustration)]

    def lines(self) -> Iterator[tuple[str, Location]]:
        """All that is printed from them, a drawing's lettering too, with where it is typed."""
        for passage in self.passages:
            for number, line in enumerate(passage.text.split("\n"), passage.where.line):
                yield line, Location(passage.where.file, number)
        for image in (each.image for each in self.illustrations if each.image.is_vector):
            yield vector.lettering(image.data), Location(image.name)


class TextFiles(Reader[Texts]):
    def read(self, node: Node, key: str, context: Context) -> Texts:
        from memorial.spec.texts.markdown import Markdown  # slow to import

        cited = node.items if isinstance(node, Items) else [node]
        if len(cited) > MOST_FILES:
            raise context.report(node.where, f"«{key}» passa do limite de {MOST_FILES} arquivos.")
        known, pictures = len(context.problems), Pictures(context.files)
        texts: dict[str, Scalar] = {}
        read: list[Markdown] = []
        for each in cited:
            if not isinstance(each, Scalar) or "\n" in each.text:
                context.report(each.where, f"«{key}» espera uma {self.expects()}.")
                continue
            try:
                text = _text_of(each, context.files.read(each.text, each.where))
                _refuse_surplus(each, text, texts)
            except InputError as error:
                context.problems += error.problems
                continue
            texts[text] = each
            read.append(Markdown(text, each.text, pictures, context))
        if len(context.problems) > known:
            raise Reported
        parts = [part for each in read for part in each.parts]
        parts = list(numbered(parts, node.where, context.notes)) if parts else []
        return Texts(
            tuple(each.text for each in texts.values()),
            tuple(with_numbers(parts, context.notes)),
            tuple(passage for each in read for passage in each.passages()),
        )

    def expects(self) -> str:
        return "lista de nomes de arquivos de texto, em Markdown"

    def schema(self) -> Schema:
        return {"anyOf": [{"type": "array", "items": {"type": "string"}}, {"type": "string"}]}


def _text_of(cited: Scalar, data: bytes) -> str:
    name = cited.text
    for starts, what in _OTHER_FORMATS.items():
        if data.startswith(starts):
            advice = "Copie o texto para o Bloco de Notas e salve-o como «.md»."
            raise refuse(cited.where, f"«{name}» é {what}. {advice}")
    if raster.media_type(data):
        raise refuse(cited.where, f"«{name}» é uma imagem. Num texto, escreva ![Legenda]({name}).")
    text = _BREAKS.sub(" ", decode(data, name)).replace("\x1e", "-").replace("\x1f", "")
    if not text.strip():
        raise refuse(cited.where, f"«{name}» está vazio. Escreva o texto, ou tire-o da lista.")
    if control := _CONTROL.search(text):
        where = Location(name, text.count("\n", 0, control.start()) + 1)
        raise refuse(where, f"há um caractere de controle (U+{ord(control[0]):04X}). Apague-o.")
    return text


def _refuse_surplus(cited: Scalar, text: str, earlier: dict[str, Scalar]) -> None:
    if same := earlier.get(text):
        message = f"«{cited.text}» repete o texto de «{same.text}», da linha {same.where.line}."
        raise refuse(cited.where, f"{message} Deixe só um.")
    if len(text) + sum(map(len, earlier)) > MOST_LETTERS:
        message = f"com «{cited.text}», os textos passam do limite de 500.000 caracteres."
        raise refuse(cited.where, message)

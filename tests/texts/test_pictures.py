"""Pictures: where they may come from, and what is made of them."""

import io
import random

import pytest
from PIL import Image

from memorial.render.document.blocks import Picture
from tests.tender.kit import picture
from tests.texts.kit import blocks_of, printed, refusal, with_text

SVG = '<svg xmlns="http://www.w3.org/2000/svg" {}>{}</svg>'


@pytest.mark.parametrize(
    "address",
    [
        "fotos/poço 1 (a).png",
        "fotos\\poço 1 (a).png",
        "<./fotos/poço 1 (a).png>",
        "fotos/po%C3%A7o%201%20(a).png",
        "../fotos/poço 1 (a).png",
        "ao lado.png",
    ],
)
def test_an_address_as_it_is_typed(tmp_path, address):
    files = dict.fromkeys(("fotos/poço 1 (a).png", "t/ao lado.png"), picture())
    with_text(
        tmp_path, "", "t/a.md", **files, **{"t/a.md": f"# T\nAntes ![Poço]({address}) depois"}
    )
    (shown,) = blocks_of(tmp_path, Picture)
    assert (shown.data, shown.place.label) == (picture(), "Figura 1.1")
    assert printed(tmp_path) == ["T", "Antes", "Poço", "depois"]


@pytest.mark.parametrize(
    "address",
    [
        "../fora.png",
        "..\\fora.png",
        "a/../../fora.png",
        "{outside}",
        "file://{outside}",
        "C:\\fotos\\a.png",
        "C:a.png",
        "\\\\servidor\\a.png",
        "https://a.example/a.png",
        "data:image/png;base64,AAAA",
    ],
)
def test_only_from_the_folder(tmp_path, address):
    (outside := tmp_path / "fora.png").write_bytes(picture())
    told = refusal(with_text(tmp_path / "obra", f"x\n\n![a]({address.format(outside=outside)})"))
    assert "descritivo.md:3: " in told
    assert "fora da pasta do projeto" in told


@pytest.mark.parametrize("address", ["a.png", "pasta/fora.png"])
def test_no_link_leads_out(tmp_path, address):
    (tmp_path / "fora.png").write_bytes(picture())
    folder = with_text(tmp_path / "obra", f"![a]({address})")
    try:
        (folder / "a.png").symlink_to(tmp_path / "fora.png")
        (folder / "pasta").symlink_to(tmp_path)
    except OSError:
        pytest.skip("this account may not make links")
    assert "fora da pasta do projeto" in refusal(folder)


@pytest.mark.parametrize(
    ("text", "content", "said"),
    [
        ("![a](mapas.png)", picture(), "Quis dizer «mapa.png»?"),
        ("![a](mapa.png)", picture()[:200], "danificada"),
        ("![a](mapa.png)", picture("GIF"), "Exporte a figura como PNG"),
        ("![a](mapa.png)", picture(size=(1, 1)).replace(b"IHDR", b"IHDX"), "danificada"),
        ("![a](mapa.png)", SVG.format("", '<image href="b.png"/>'), "depende de outro arquivo"),
        ("![a](mapa.png)", SVG.format("", ""), "não diz o seu tamanho"),
        ("a|b\n-|-\n![a](mapa.png)|c", picture(), "não cabe em título nem em tabela"),
        ("![a](mapa.png)\n" * 61, picture(), "limite de 60 figuras"),
    ],
    ids=range(8),
)
def test_refusals(tmp_path, text, content, said):
    assert said in refusal(with_text(tmp_path, text, **{"mapa.png": content}))


@pytest.mark.parametrize(
    ("content", "size"),
    [
        (picture(size=(3000, 1500)), (160, 80)),
        (picture("JPEG", size=(800, 1600)), (100, 200)),
        (picture(size=(240, 120)), (50.8, 25.4)),  # two inches, at 120 dots
        (SVG.format('width="8cm" height="20mm"', ""), (80, 20)),
        (SVG.format('viewBox="0 0 40 10"', ""), (160, 40)),
    ],
    ids=range(5),
)
def test_it_fits_the_sheet(tmp_path, content, size):
    (shown,) = blocks_of(with_text(tmp_path, "![](a.png)", **{"a.png": content}), Picture)
    assert (shown.width, shown.height, shown.place) == (*size, None)


def test_a_photograph_is_made_light_once(tmp_path):
    noise = Image.frombytes("RGB", (200, 100), random.Random(1).randbytes(60_000))
    noise.resize((2000, 1000)).save(file := io.BytesIO(), "JPEG", quality=95)
    (first,) = blocks_of(with_text(tmp_path, "![](a.jpg)", **{"a.jpg": file.getvalue()}), Picture)
    assert len(first.data) <= 180_000
    assert Image.open(io.BytesIO(first.data)).width > 1200
    assert blocks_of(with_text(tmp_path, "![](a.jpg)", **{"a.jpg": first.data}), Picture) == [first]


def test_a_label_alone_is_the_whole_caption(tmp_path):
    with_text(tmp_path, "# T\n![Figura 5](a.png)\n\n![Poço](a.png)", **{"a.png": picture()})
    bare, other = blocks_of(tmp_path, Picture)
    assert printed(tmp_path) == ["T", "Figura 5", "Poço"]
    assert (bare.place, other.place.label) == (None, "Figura 1.1")


def test_only_pictures_are_offered_for_a_missing_one(tmp_path):
    with_text(tmp_path, "![a](f/xyz.png)", **dict.fromkeys(("f/a.pdf", "f/b.JPG", "f/c.md"), "x"))
    assert "Opções: b.JPG." in refusal(tmp_path)

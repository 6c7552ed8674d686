import base64
import io
import random
import struct
import zlib
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageCms

from memorial.problems import InputError
from memorial.render.pdf.glyphs import retyped
from memorial.spec.load import load_project
from tests.support import run, write_project
from tests.tender.kit import FLOWS, picture

RED = (200, 30, 30)
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="10">{}</svg>'


def logo_of(folder, data, name="logo.png"):
    write_project(folder, f"  logotipo: {name}\n{FLOWS}")
    (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return load_project(folder).spec.identity.logo


def photo(format, size):
    file = io.BytesIO()
    Image.frombytes("RGB", size, random.Random(1).randbytes(3 * size[0] * size[1])).save(
        file, format
    )
    return file.getvalue()


def png_claiming(width, height):
    data = picture(size=(1, 1))
    header = b"IHDR" + struct.pack(">II", width, height) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


@pytest.mark.parametrize(
    "format, options",
    [
        ("PNG", {}),
        ("PNG", {"mode": "P"}),
        ("PNG", {"mode": "RGBA", "size": (3000, 2000)}),
        ("PNG", {"icc_profile": SRGB}),
        ("JPEG", {"icc_profile": b"not a profile"}),
        ("JPEG", {"mode": "CMYK"}),
        ("JPEG", {"progressive": True, "size": (4500, 3000)}),
    ],
)
def test_any_kind_of_picture_keeps_its_shape_and_colour_and_settles(tmp_path, format, options):
    logo = logo_of(tmp_path, picture(format, **options))
    image = Image.open(io.BytesIO(logo.data))
    assert image.mode in ("RGB", "RGBA")
    assert image.width / image.height == pytest.approx(1.5, abs=0.01)
    assert image.width <= 900
    middle = image.resize((9, 9)).getpixel((4, 4))[:3]
    assert middle == pytest.approx(RED, abs=12)
    assert logo_of(tmp_path, logo.data).data == logo.data


@pytest.mark.parametrize("format", ["PNG", "JPEG"])
def test_a_heavy_photo_is_scaled_down(tmp_path, format):
    logo = logo_of(tmp_path, photo(format, (1500, 1000)))
    assert len(logo.data) <= 60_000
    assert logo_of(tmp_path, logo.data).data == logo.data


def test_a_phone_photo_is_turned_upright_and_loses_its_metadata(tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6  # the camera was on its side
    image = Image.open(io.BytesIO(logo_of(tmp_path, picture("JPEG", exif=exif)).data))
    assert image.size == (200, 300)
    assert not image.getexif()


def test_sixteen_bit_grey_is_not_clipped(tmp_path):
    file = io.BytesIO()
    Image.new("I;16", (9, 9), 32896).save(file, "PNG")
    image = Image.open(io.BytesIO(logo_of(tmp_path, file.getvalue()).data))
    assert image.getpixel((4, 4)) == (128, 128, 128)


def test_a_photo_inside_an_svg_is_scaled_down(tmp_path):
    inner = base64.b64encode(photo("JPEG", (1500, 1000))).decode()
    svg = SVG.format(f'<image width="15" height="10" href="data:image/jpeg;base64,{inner}"/>')
    logo = logo_of(tmp_path, svg, "logo.svg")
    assert len(logo.data) < 90_000 < len(svg)
    assert logo_of(tmp_path, logo.data, "logo.svg").data == logo.data


NESTED = "".join(f'<g id="g{n + 1}">' + f'<use href="#g{n}"/>' * 9 + "</g>" for n in range(12))


@pytest.mark.parametrize(
    "data, words",
    [
        (png_claiming(9000, 9000), "64 milhões de pixels"),
        (png_claiming(60000, 60000), "64 milhões de pixels"),
        (picture()[:200], "danificada"),
        (picture("GIF"), "não é um PNG, JPEG ou SVG"),
        (b"", "não é um PNG, JPEG ou SVG"),
        (SVG.format('<image href="foto.png"/>'), "outro arquivo"),
        (SVG.format('<use href="outro.svg#a"/>'), "outro arquivo"),
        (SVG.format("<style>@import 'a.css';</style>"), "outro arquivo"),
        (SVG.format('<g id="g0"/>' + NESTED), "complexo demais"),
        (SVG.format('<g id="a"><use href="#a"/></g>'), "complexo demais"),
    ],
    ids=lambda each: each if isinstance(each, str) and len(each) < 30 else "",
)
def test_an_unfit_logo_is_refused_at_its_line(tmp_path, data, words):
    with pytest.raises(InputError, match=f"projeto.yaml:4: «logotipo»: «logo.png» .*{words}"):
        logo_of(tmp_path, data)


def test_the_lettering_of_an_svg_keeps_to_our_glyphs(tmp_path):
    logo = logo_of(tmp_path, SVG.format("<text>⌀ <tspan>水</tspan> ✅</text>"), "logo.svg")
    drawn = ElementTree.fromstring(base64.b64decode(logo.uri(retyped).partition(",")[2]))
    assert (logo.lettering, "".join(drawn.itertext())) == ("⌀ 水 ✅", "Ø □ □")


def test_an_address_is_refused(tmp_path):
    write_project(tmp_path, f"  logotipo: https://exemplo.invalid/logo.png\n{FLOWS}")
    with pytest.raises(InputError, match="não aceita um endereço"):
        load_project(tmp_path)


def test_an_svg_that_cannot_be_drawn_is_an_input_error(tmp_path):
    logo_of(tmp_path, SVG.format('<path d="M 0 0 A 1 1 0 x y 2 2"/>'), "logo.svg")
    ran = run("build", tmp_path)
    assert ran.code == 2
    assert "projeto.yaml:4: não foi possível desenhar «logo.svg»" in ran.err
    assert not (tmp_path / "saida").exists()


@pytest.mark.parametrize(
    ("font", "style", "weight", "size"),
    [
        ("14px sans-serif", "normal", "normal", "14px"),
        ("bold 14px Arial", "normal", "bold", "14px"),
        ("Italic 700 10.5pt/1.2 'A;B', serif", "italic", "700", "10.5pt"),
        ("/* nota */ small-caps condensed large serif", "normal", "normal", "18px"),
    ],
)
def test_the_font_shorthand_is_written_out_only_to_be_drawn(tmp_path, font, style, weight, size):
    """As CSS Fonts reads it."""
    typed = SVG.format(f'<style>.t{{fill:red; font: {font}}}</style><g style="font:{font}"/>')
    logo = logo_of(tmp_path, typed, "logo.svg")
    sheet, group = ElementTree.fromstring(base64.b64decode(logo.uri().partition(",")[2]))
    longhands = f"font-style:{style};font-weight:{weight};font-size:{size}"
    assert (sheet.text, group.get("style")) == (f".t{{fill:red;{longhands}}}", longhands)
    assert logo.data == typed.encode()

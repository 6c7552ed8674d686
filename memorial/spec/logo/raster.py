"""A PNG or JPEG logo: upright, in sRGB, and small enough to go into every file twice."""

import contextlib
import io
import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from memorial.spec.figures import Unreadable

if TYPE_CHECKING:
    from PIL.Image import Image

MOST_PIXELS = 64_000_000

_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}
_TOO_MANY_PIXELS = "passa do limite de 64 milhões de pixels. Reduza a imagem e salve-a de novo."


@dataclass(frozen=True)
class Limits:
    """An image within the side and the weight is left as it is. `noun` is what messages call it."""

    noun: str
    longest_side: int
    heaviest: int
    #: Of a JPEG, each tried before it is shrunk.
    qualities: tuple[int, ...]


#: Lowering any of these changes what older PDFs rebuild to.
LOGO = Limits("o logotipo", longest_side=900, heaviest=60_000, qualities=(88,))


def media_type(data: bytes) -> str:
    """By the content, since files get renamed. Empty for what is neither."""
    return next((kind for start, kind in _SIGNATURES.items() if data.startswith(start)), "")


def size(data: bytes) -> tuple[int, int]:
    from PIL import Image

    return Image.open(io.BytesIO(data), formats=("PNG", "JPEG")).size


def prepared(data: bytes, limits: Limits = LOGO) -> bytes:
    from PIL import Image, ImageFile, ImageOps

    lenient = ImageFile.LOAD_TRUNCATED_IMAGES  # importing WeasyPrint turns it on
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG"))
            if image.width * image.height > MOST_PIXELS:
                raise Unreadable(_TOO_MANY_PIXELS)
            side = limits.longest_side
            small = max(image.size) <= side and len(data) <= limits.heaviest
            image.draft(None, (side, side))  # a JPEG is decoded already reduced
            image.load()
            plain = not image.getexif() and "icc_profile" not in image.info
            if small and plain and image.mode in ("RGB", "RGBA"):
                return data
            ImageOps.exif_transpose(image, in_place=True)
            return _lightened(_reduced(image, side), limits, is_photo=image.format != "PNG")
    except Unreadable:
        raise
    except Image.DecompressionBombError:
        raise Unreadable(_TOO_MANY_PIXELS) from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise Unreadable("é uma imagem danificada ou incompleta. Salve-a de novo.") from None
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = lenient


def _reduced(image: "Image", side: int) -> "Image":
    from PIL import Image, ImageCms

    profile = image.info.get("icc_profile")
    if image.mode.startswith("I"):  # 16-bit grey, which converting would clip to white
        image = image.point(lambda level: level / 257).convert("L")
    mode = "RGBA" if image.has_transparency_data else "RGB"
    if image.mode not in (mode, "CMYK"):
        image = image.convert(mode)
    image.thumbnail((side, side), Image.Resampling.LANCZOS)
    if profile:
        with contextlib.suppress(OSError, ImageCms.PyCMSError):  # a bad profile is ignored
            own, srgb = io.BytesIO(profile), ImageCms.createProfile("sRGB")
            image = ImageCms.profileToProfile(image, own, srgb, outputMode=mode) or image
    image = image.convert(mode)
    image.info.clear()
    return image


def _lightened(image: "Image", limits: Limits, *, is_photo: bool) -> bytes:
    """A drawing stays PNG if it fits; all else becomes a JPEG on white, shrunk until it does."""
    from PIL import Image

    if not is_photo and len(data := _saved(image, "PNG", optimize=True)) <= limits.heaviest:
        return data
    white = Image.new("RGBA", image.size, "white")
    image = Image.alpha_composite(white, image.convert("RGBA")).convert("RGB")
    while True:
        for quality in limits.qualities:
            data = _saved(image, "JPEG", quality=quality, optimize=True)
            if len(data) <= limits.heaviest:
                return data
        side = max(image.size) * 0.85
        image.thumbnail((side, side), Image.Resampling.LANCZOS)


def _saved(image: "Image", format: str, **options: Any) -> bytes:
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()

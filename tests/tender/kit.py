"""Throwaway certificates, a small project, and the ways to spoil a PDF."""

import datetime
import io
import json
import re
from dataclasses import dataclass
from hashlib import sha256

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID
from PIL import Image, ImageDraw
from pypdf import PdfWriter
from pypdf.generic import NameObject, StreamObject

from tests.support import run, write_project

PASSWORD = "senha de teste ç"
ANNEX = "anexo-a-vazoes.pdf"
FLOWS = """\
populacao:
  inicial: 1708 hab
  metodo: geometrico
  taxa: 2 %
  horizontes: [20]
  observacoes: Contagem feita casa a casa.
demanda:
  per_capita: 100 L/hab.dia
"""
UPHILL = """\
adutoras:
  a1:
    agua: bruta
    tipo: gravidade
    vazao: 50 L/s
    nivel_montante: 100
    cota_jusante: 99
    trechos:
      - {comprimento: 5000, material: PVC PBA, dn: 50, classe: 12}
"""
LETTERHEAD = """\
  contratante: Prefeitura Municipal de Vila Modelo
  empresa: Projetista Fictícia Ltda.
  logotipo: marca/brasão.png
  data: 10/06/2026
  responsavel: {nome: Pessoa de Teste, titulo: Engenheira civil}
  revisoes:
    - {numero: 0, data: 10/06/2026, descricao: Emissão inicial}
    - {numero: 1, data: 02/07/2026, descricao: Consumo <b>revisto</b>, autor: PT}
"""


def picture(format="PNG", size=(300, 200), mode="RGB", **options):
    image = Image.new("RGB", size, "white")
    ImageDraw.Draw(image).ellipse((0, 0, *size), fill=(200, 30, 30))
    file = io.BytesIO()
    image.convert(mode).save(file, format, **options)
    return file.getvalue()


def letterhead_project(folder):
    write_project(folder, LETTERHEAD + FLOWS)
    (folder / "marca").mkdir()
    (folder / "marca" / "brasão.png").write_bytes(picture(size=(2400, 1600)))
    return folder


def build(folder, *options):
    ran = run("build", folder, *options)
    assert (ran.code, ran.err) == (0, "")
    return folder / "saida"


@dataclass
class Holder:
    key: rsa.RSAPrivateKey
    certificate: x509.Certificate

    def pfx(self, file):
        locked = serialization.BestAvailableEncryption(PASSWORD.encode())
        file.write_bytes(
            pkcs12.serialize_key_and_certificates(b"a1", self.key, self.certificate, None, locked)
        )
        return file

    def public(self, file, encoding=serialization.Encoding.PEM):
        file.write_bytes(self.certificate.public_bytes(encoding))
        return file


def issue(name, issuer=None, days=(-30, 30), *, timestamps=False):
    """With no issuer, a root."""
    key, now = rsa.generate_private_key(65537, 2048), datetime.datetime.now(datetime.UTC)
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    is_root = issuer is None
    uses = x509.KeyUsage(True, True, False, False, False, is_root, is_root, False, False)
    builder = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(subject if is_root else issuer.certificate.subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now + datetime.timedelta(days[0]))
        .not_valid_after(now + datetime.timedelta(days[1]))
        .add_extension(x509.BasicConstraints(is_root, None), critical=True)
        .add_extension(uses, critical=True)
    )
    if timestamps:
        purpose = x509.ExtendedKeyUsage([ExtendedKeyUsageOID.TIME_STAMPING])
        builder = builder.add_extension(purpose, critical=True)
    return Holder(key, builder.sign(key if is_root else issuer.key, hashes.SHA256()))


def rewritten(pdf, target, *changes, incremental=False):
    """A copy through pypdf, with each change applied to its writer."""
    writer = PdfWriter(pdf, incremental=True) if incremental else PdfWriter(clone_from=pdf)
    for change in changes:
        change(writer)
    writer.write(target)
    return target


def replace_in(stream, old, new):
    data = stream.get_data()
    assert old in data
    stream.set_data(data.replace(old, new))


def in_attachment(name, old, new):
    def change(writer):
        found = next(each for each in writer.attachment_list if each.name == name)
        replace_in(found.pdf_object["/EF"]["/F"], old, new)

    return change


def in_provenance(old, new):
    return lambda writer: replace_in(writer.root_object["/MemorialProvenance"], old, new)


def without_provenance(writer):
    del writer.root_object["/MemorialProvenance"]


def provenance_edited(edit):
    def change(writer):
        stream = writer.root_object["/MemorialProvenance"]
        record = json.loads(stream.get_data())
        edit(record)
        stream.set_data(json.dumps(record).encode())

    return change


def covered_up(writer):
    """What a forger who has read our code does last: make the PDF's own record agree."""

    def edit(record):
        attached = {each.name: each.content for each in writer.attachment_list}
        record["digests"] = {name: sha256(data).hexdigest() for name, data in attached.items()}
        for field in ("seals", "figures", "lettering"):
            record.pop(field, None)

    provenance_edited(edit)(writer)


def in_page(index, edit):
    def change(writer):
        page, stream = writer.pages[index], StreamObject()
        before = page.get_contents().get_data()
        stream.set_data(edit(before))
        assert stream.get_data() != before
        page[NameObject("/Contents")] = writer._add_object(stream)

    return change


def number_edited(index, old, new):
    """Pages hold glyph numbers; in the Liberation fonts, that of an ASCII sign is its code − 29."""
    before, after = ([b"%04x" % (ord(each) - 29) for each in text] for text in (old, new))
    kerned = rb"(?:>-?[\d.]+<)?".join(before)
    return in_page(index, lambda data: re.sub(kerned, b"".join(after), data))


def answers(ran):
    """The verdicts of a `verify`, in order, by the first letter: Sim, Não, Indeterminado."""
    return "".join(line.rpartition("? ")[2][0] for line in ran.out.splitlines() if "? " in line)

"""The signer's A1 certificate, and the roots that a verifier chooses to trust."""

import datetime
import re
import warnings
from pathlib import Path

from asn1crypto import cms, core, pem, x509
from asn1crypto.pkcs12 import Pfx
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.decrepit.ciphers.algorithms import RC2
from cryptography.hazmat.primitives.ciphers import Cipher
from cryptography.hazmat.primitives.ciphers.modes import CBC
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.keys.internal import (
    translate_pyca_cryptography_cert_to_asn1,
    translate_pyca_cryptography_key_to_asn1,
)
from pyhanko.sign.signers import SimpleSigner
from pyhanko_certvalidator.registry import SimpleCertificateStore

from memorial.problems import Location, refuse

#: Either of these lets a key sign a document.
SIGNING_USES = frozenset({"digital_signature", "non_repudiation"})

_LARGEST = 5_000_000
_SUFFIXES = (".crt", ".cer", ".pem", ".der", ".p7b", ".p7c")
_RC2 = ("1.2.840.113549.1.12.1.5", "1.2.840.113549.1.12.1.6", "1.2.840.113549.3.2")
_NO_RC2 = (
    "o arquivo usa uma criptografia antiga, a RC2, que este computador não abre, qualquer que seja "
    "a senha. No Windows, importe o certificado e exporte-o de novo, com a chave privada e a "
    "criptografia AES256-SHA256."
)
#: A CPF, or a CNPJ, whose first twelve places may be letters.
_TAX_NUMBER = re.compile(r":(\d{11,14}|[0-9A-Z]{12}\d\d)$", re.IGNORECASE)


def read_pfx(file: Path) -> bytes:
    """Read before the password is asked for, so that a wrong file is told from a wrong password."""
    data = _read(file)
    try:
        is_pfx = Pfx.load(data)["version"].native == "v3"
    except (ValueError, TypeError, KeyError):
        is_pfx = False
    if not is_pfx:
        message = "não é um certificado A1. Use o arquivo .pfx ou .p12, que traz a chave privada."
        raise refuse(Location(str(file)), message)
    return data


def unlock(pfx: bytes, password: str, where: Location) -> SimpleSigner:
    try:
        with warnings.catch_warnings(action="ignore"):  # about the BER that some issuers write
            key, own, chain = pkcs12.load_key_and_certificates(
                pfx, password.encode(errors="surrogateescape") or None
            )
    except (ValueError, UnsupportedAlgorithm):
        is_old = _needs_rc2(pfx) and not _has_rc2()
        raise refuse(
            where, _NO_RC2 if is_old else "a senha do certificado está incorreta."
        ) from None
    if key is None or own is None:
        raise refuse(
            where, "o arquivo não traz o certificado com a sua chave privada. Exporte-o com ela."
        )
    certificate = translate_pyca_cryptography_cert_to_asn1(own)
    _refuse_unfit(certificate, where)
    issuers = SimpleCertificateStore()  # type: ignore[no-untyped-call]
    issuers.register_multiple(map(translate_pyca_cryptography_cert_to_asn1, chain))
    return SimpleSigner(certificate, translate_pyca_cryptography_key_to_asn1(key), issuers)


def _needs_rc2(pfx: bytes) -> bool:
    """By its ciphers' identifiers, which are never themselves enciphered."""
    return any(core.ObjectIdentifier(each).dump() in pfx for each in _RC2)


def _has_rc2() -> bool:
    """OpenSSL keeps it in a module that some systems lack or switch off."""
    try:
        Cipher(RC2(bytes(16)), CBC(bytes(8))).decryptor()
    except UnsupportedAlgorithm:
        return False
    return True


def _refuse_unfit(certificate: x509.Certificate, where: Location) -> None:
    now = datetime.datetime.now(datetime.UTC)
    start, end = certificate.not_valid_before, certificate.not_valid_after
    if now > end:
        raise refuse(where, f"o certificado expirou em {day(end)}. Use um certificado válido.")
    if now < start:
        raise refuse(
            where, f"o certificado só vale a partir de {day(start)}. Confira a data do computador."
        )
    if certificate.key_usage_value and not SIGNING_USES & certificate.key_usage_value.native:
        raise refuse(where, "este certificado não foi emitido para assinar documentos.")
    if certificate.public_key.algorithm not in ("rsa", "ec"):
        raise refuse(where, "a chave deste certificado não assina com SHA-256. Use uma chave RSA.")


def trust_roots(paths: tuple[Path, ...]) -> list[x509.Certificate]:
    """From PEM, DER or PKCS #7 files, or folders of them."""
    roots = []
    for path in paths:
        files = [path]
        if path.is_dir():
            files = sorted(each for each in path.iterdir() if each.suffix.lower() in _SUFFIXES)
        found = [certificate for file in files for certificate in _certificates(file)]
        if not found:
            raise refuse(Location(str(path)), "não há nenhum certificado aqui.")
        roots += found
    return roots


def _certificates(file: Path) -> list[x509.Certificate]:
    data = _read(file)
    try:
        blocks = pem.unarmor(data, multiple=True) if pem.detect(data) else [("", {}, data)]
        return [each for kind, _, der in blocks if "KEY" not in kind for each in _unpacked(der)]
    except (ValueError, TypeError, KeyError):
        message = "não é um certificado. Use o arquivo .crt, .cer, .pem ou .p7b da autoridade."
        raise refuse(Location(str(file)), message) from None


def _unpacked(der: bytes) -> list[x509.Certificate]:
    try:
        certificate = x509.Certificate.load(der)
        certificate.subject.native  # noqa: B018 (parsing is lazy)
        return [certificate]
    except ValueError:
        return [each.chosen for each in cms.ContentInfo.load(der)["content"]["certificates"]]


def _read(file: Path) -> bytes:
    where = Location(str(file))
    try:
        if not file.is_file():
            raise refuse(where, "o arquivo do certificado não foi encontrado.")
        if file.stat().st_size > _LARGEST:
            raise refuse(where, "o arquivo é grande demais para ser um certificado.")
        return file.read_bytes()
    except OSError:
        raise refuse(where, "não foi possível ler o arquivo do certificado.") from None


def common_name(name: x509.Name) -> str:
    """ICP-Brasil writes `NOME:CPF` or `EMPRESA:CNPJ`; the number stays off the page."""
    common = name.native.get("common_name") or name.human_friendly
    return _TAX_NUMBER.sub("", common if isinstance(common, str) else common[-1])


def day(moment: datetime.datetime) -> str:
    return f"{moment.astimezone():%d/%m/%Y}"


def day_and_time(moment: datetime.datetime) -> str:
    offset = f"{moment:%z}"
    return f"{moment:%d/%m/%Y às %H:%M:%S} (UTC{offset[:3]}:{offset[3:5]})"

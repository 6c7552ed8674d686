"""Of each signature: is it intact, does it cover the file, is the signer trusted?"""

import datetime
import io
from typing import Any

from asn1crypto.x509 import Certificate
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.diff_analysis import ModificationLevel
from pyhanko.sign.fields import enumerate_sig_fields
from pyhanko.sign.validation import (
    EmbeddedPdfSignature,
    SignatureCoverageLevel,
    validate_pdf_signature,
    validate_pdf_timestamp,
)
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko_certvalidator import ValidationContext

from memorial.signing.answers import Answer, Question, Topic
from memorial.signing.certificates import SIGNING_USES, common_name, day, day_and_time

_INTACT = Question("A assinatura está íntegra?")
_COVERS = Question("Ela cobre o arquivo inteiro?")
_TRUSTED = Question("Quem assinou é confiável?")
_STAMPED = Question("O carimbo do tempo é válido?")
_UNREADABLE = "A assinatura está danificada, ou o arquivo foi regravado depois dela."
_NO_ROOTS = "Indique com «--trust» o certificado raiz em que você confia."


def examine_signatures(data: bytes, roots: list[Certificate]) -> list[Topic]:
    """In the order of signing. Uses no network, and no roots but those given."""
    try:
        reader = PdfFileReader(io.BytesIO(data), strict=False)
        signatures = reader.embedded_signatures
        foreign = len(list(enumerate_sig_fields(reader, filled_status=True))) - len(signatures)
    except Exception:  # damage shows as nearly any exception
        signatures, foreign = [], 0
    if not signatures and not foreign:
        was_signed = b"/ByteRange" in data  # a signature's dictionary is never compressed
        return [Topic("Assinatura", (_INTACT.no(_UNREADABLE),))] if was_signed else []
    topics = [_examine(each, number, roots) for number, each in enumerate(signatures, 1)]
    unknown_kind = _INTACT.no("A assinatura não é PAdES nem PKCS #7, ou está danificada.")
    return topics + [Topic("Assinatura", (unknown_kind,))] * foreign


def _examine(signature: EmbeddedPdfSignature, number: int, roots: list[Certificate]) -> Topic:
    title = f"Assinatura {number}"
    try:
        status = _validated(signature, roots, None)
        title += f": {common_name(status.signing_cert.subject)}"
        if _is_timestamp(signature):
            title += f", carimbo do tempo de {day_and_time(status.timestamp.astimezone())}"
        elif status.signer_reported_dt:
            title += f", em {day_and_time(status.signer_reported_dt)}"
        if not (status.intact and status.valid):
            return Topic(title, (_INTACT.no("O arquivo ou a assinatura foram alterados."),))
        answers = [_INTACT.yes(), _coverage(signature, status), _trust(signature, status, roots)]
        if stamp := getattr(status, "timestamp_validity", None):
            answers.append(_timestamp(stamp, roots))
    except Exception:
        return Topic(title, (_INTACT.no(_UNREADABLE),))
    return Topic(title, tuple(answers))


def _is_timestamp(signature: EmbeddedPdfSignature) -> bool:
    return bool(signature.sig_object_type == "/DocTimeStamp")


def _validated(
    signature: EmbeddedPdfSignature, roots: list[Certificate], moment: datetime.datetime | None
) -> Any:
    context = ValidationContext(trust_roots=roots, moment=moment, allow_fetching=False)
    if _is_timestamp(signature):
        return validate_pdf_timestamp(signature, context)
    uses = SIGNING_USES if signature.signer_cert.key_usage_value else frozenset()
    return validate_pdf_signature(
        signature, context, key_usage_settings=KeyUsageConstraints(uses), skip_diff=bool(moment)
    )


def _coverage(signature: EmbeddedPdfSignature, status: Any) -> Answer:
    if status.coverage is SignatureCoverageLevel.ENTIRE_FILE:
        return _COVERS.yes()
    reader = signature.reader
    last = reader.embedded_signatures[-1]
    if status.coverage is SignatureCoverageLevel.ENTIRE_REVISION and status.docmdp_ok:
        if last.evaluate_signature_coverage() is SignatureCoverageLevel.ENTIRE_FILE:
            return _COVERS.yes("Depois dela, só foram acrescentadas as assinaturas seguintes.")
        if _only_upkeep_after(last):
            return _COVERS.yes("Depois dela, só vieram assinaturas e dados para validá-las.")
    return _COVERS.no("O arquivo foi alterado depois desta assinatura.")


def _only_upkeep_after(last: EmbeddedPdfSignature) -> bool:
    """Some programs append the certificates' revocation data after the last signature."""
    reader = last.reader
    if "/DSS" not in reader.root or reader.total_revisions == last.signed_revision + 1:
        return False
    return _validated(last, [], None).modification_level is ModificationLevel.LTA_UPDATES


def _trust(signature: EmbeddedPdfSignature, status: Any, roots: list[Certificate]) -> Answer:
    certificate = status.signing_cert
    issued = f"O certificado diz ter sido emitido por {common_name(certificate.issuer)}."
    if not roots:
        return _TRUSTED.unknown(issued, _NO_ROOTS)
    unrevoked = "Não foi consultado se o certificado está revogado."
    if status.trusted:
        return _TRUSTED.yes(unrevoked)
    stamp = getattr(status, "timestamp_validity", None)
    then = stamp.timestamp if stamp else getattr(status, "signer_reported_dt", None)
    earlier = _validated(signature, roots, then) if then else None
    if earlier and earlier.trusted:
        if stamp and earlier.timestamp_validity.trusted:
            return _TRUSTED.yes("O certificado valia na data do carimbo do tempo.", unrevoked)
        return _TRUSTED.unknown(
            "O certificado já não vale hoje. Valia na data declarada, mas nenhum carimbo do "
            "tempo confiável a comprova."
        )
    start, end = day(certificate.not_valid_before), day(certificate.not_valid_after)
    return _TRUSTED.no(
        "O certificado não leva a nenhuma raiz de «--trust», ou não valia na data da assinatura.",
        f"{issued} Vale de {start} a {end}.",
    )


def _timestamp(stamp: Any, roots: list[Certificate]) -> Answer:
    if not (stamp.intact and stamp.valid):
        return _STAMPED.no("O carimbo foi alterado, ou é de outra assinatura.")
    moment = day_and_time(stamp.timestamp.astimezone())
    said = f"{common_name(stamp.signing_cert.subject)} atesta {moment}."
    if roots and stamp.trusted:
        return _STAMPED.yes(said)
    return _STAMPED.unknown(said, "Está íntegro, mas não leva hoje a nenhuma raiz de «--trust».")

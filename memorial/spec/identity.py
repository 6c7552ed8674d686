"""Whose project it is, and who answers for it."""

import datetime
from collections.abc import Iterator

from memorial.problems import Problem, fold
from memorial.spec.logo import Logo, LogoFile
from memorial.spec.readers import Date, Text
from memorial.spec.section import REQUIRED, Section, block, blocks, key, text


class Engineer(Section):
    name: str = text("nome", "Nome de quem assina")
    title: str = text("titulo", "Título profissional")
    crea: str = text("crea", "Registro no CREA")
    art: str = text("art", "Número da ART")


class Revision(Section):
    number: str = key(
        "numero", Text(12), "Número ou letra da revisão", REQUIRED, synonyms="revisao, rev, id"
    )
    date: datetime.date | None = key("data", Date(), "Data da revisão")
    description: str = text("descricao", "O que mudou", longest=1000)
    author: str = key("autor", Text(120), "Quem a fez", "", synonyms="responsavel, por")


class Identity(Section):
    title: str = text("titulo", "Título do projeto", REQUIRED, longest=600)
    locality: str = text("localidade", "Localidade atendida")
    municipality: str = text("municipio", "Município")
    state: str = text("uf", "Estado")
    client: str = text("contratante", "Contratante, impresso no cabeçalho")
    company: str = text("empresa", "Empresa projetista")
    logo: Logo | None = key(
        "logotipo", LogoFile(), "Logotipo da capa e do cabeçalho", synonyms="logo, logomarca"
    )
    date: datetime.date | None = key("data", Date(), "Data do documento; sem ela, fica em branco")
    engineer: Engineer = block("responsavel", Engineer, "Responsável técnico", Engineer.blank())
    revisions: tuple[Revision, ...] = blocks(
        "revisoes", Revision, "Revisões, da mais antiga à atual", most=50
    )

    @property
    def revision(self) -> str:
        return self.revisions[-1].number if self.revisions else "0"

    @property
    def issued(self) -> datetime.date | None:
        """The current revision's date; or else the document's, if later than every revision."""
        if self.revisions and self.revisions[-1].date:
            return self.revisions[-1].date
        older = (each.date for each in self.revisions if each.date)
        return None if self.date and any(day >= self.date for day in older) else self.date

    def problems(self) -> Iterator[Problem]:
        lines: dict[str, int] = {}
        latest = datetime.date.min
        for each in self.revisions:
            if line := lines.get(fold(each.number)):
                message = f"a revisão «{each.number}» já aparece na linha {line}. Renumere uma."
                yield each.problem("number", message)
            lines[fold(each.number)] = each.where("number").line
            if each.date and each.date < latest:
                yield each.problem(
                    "date",
                    "esta data é anterior à da revisão de cima. Liste as revisões da mais antiga "
                    "à atual: a última é a que vai no rodapé.",
                )
            latest = each.date or latest

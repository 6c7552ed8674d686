"""The whole of `projeto.yaml`, and what must agree between its sections."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

from memorial.problems import Location, Problem
from memorial.spec.calculations.calculation import Calculation
from memorial.spec.channels import Channel
from memorial.spec.demand import Demand, Population
from memorial.spec.horizons import Calendar
from memorial.spec.identity import Identity
from memorial.spec.links import Linked, Links
from memorial.spec.lists import MapOf
from memorial.spec.mains import Main
from memorial.spec.materials import Budget, Materials
from memorial.spec.networks import Network, Spread
from memorial.spec.nodes import Node, Scalar
from memorial.spec.plan import plan_problems
from memorial.spec.readers import Context, Name, Reader, Text, Word
from memorial.spec.reservoirs import Reservoir
from memorial.spec.section import REQUIRED, Block, Section, block, key
from memorial.spec.texts import TextFiles, Texts

FORMAT = 1
_RESERVED = ("vazoes", "populacao", "demanda", "materiais", "orcamento")


@dataclass(frozen=True)
class Justification:
    text: str
    where: Location

    def __str__(self) -> str:
        return self.text


class _Justification(Reader[Justification]):
    def parse(self, scalar: Scalar) -> Justification:
        return Justification(Text(longest=4000).parse(scalar), scalar.where)

    def expects(self) -> str:
        return "texto"


def _units(name: str, model: type[Section], help: str) -> Any:
    return key(name, MapOf(Name(), Block(model), most=40), help, {})


class Spec(Section):
    format: int = key("formato", Word({str(FORMAT): FORMAT}), "Versão do formato", REQUIRED)
    identity: Identity = block("projeto", Identity, "Identificação do projeto", REQUIRED)
    population: Population | None = block("populacao", Population, "Projeção da população")
    demand: Demand | None = block("demanda", Demand, "Consumo e coeficientes de variação")
    mains: dict[str, Main] = _units("adutoras", Main, "Adutoras, cada uma sob o seu identificador")
    channels: dict[str, Channel] = _units("canais", Channel, "Canais e galerias")
    reservoirs: dict[str, Reservoir] = _units("reservatorios", Reservoir, "Reservatórios")
    networks: dict[str, Network] = _units("redes", Network, "Redes de distribuição ramificadas")
    materials: Materials = block("materiais", Materials, "Lista de materiais", Materials.blank())
    budget: Budget | None = block("orcamento", Budget, "Estimativa de custo, com os seus preços")
    calculations: dict[str, Calculation] = _units(
        "calculos", Calculation, "Cálculos do projetista, cada um no seu anexo"
    )
    texts: Texts = key(
        "textos", TextFiles(), "Capítulos do projetista, impressos antes dos anexos", Texts()
    )
    justifications: dict[str, Justification] = key(
        "justificativas",
        MapOf(Text(), _Justification(), most=2000),
        "Texto do projetista para uma verificação, sob o identificador dela",
        {},
    )

    @classmethod
    def read(cls, node: Node, label: str, context: Context) -> Self:
        """Only the whole spec says which horizon a calendar year is."""
        spec = super().read(node, label, context)
        calendar = spec.population.calendar if spec.population else Calendar()
        return calendar.applied_to(spec) if calendar.first_year else spec

    @property
    def lists_materials(self) -> bool:
        is_asked = bool(self.networks or self.budget or self.has("materials"))
        return is_asked and self.materials.is_wanted

    @property
    def units(self) -> dict[str, Linked]:
        """Every unit of the system, whatever its kind."""
        sections = (getattr(self, name) for name in Spec.model_fields)
        return {
            id: unit
            for section in sections
            if isinstance(section, dict)
            for id, unit in section.items()
            if isinstance(unit, Linked)
        }

    @property
    def links(self) -> Links:
        return Links(self.units, bool(self.population and self.demand))

    def fed_by(self, reservoir: str) -> list[str]:
        """The networks that start from a reservoir."""
        return [id for id, each in self.networks.items() if each.intake.reservoir == reservoir]

    def problems(self) -> Iterator[Problem]:
        yield from (repeated := list(self._id_problems()))
        yield from self._distribution_problems()
        yield from () if repeated else self.links.problems()
        yield from self._material_problems()
        yield from plan_problems(self, self.population, self.demand, self.units.values())

    def _ids(self) -> Iterator[tuple[str, Section]]:
        for id, main in self.mains.items():
            yield id, main
            if main.station:
                yield main.station_id(id), main.station
        yield from self.channels.items()
        yield from self.reservoirs.items()
        yield from self.networks.items()
        yield from self.calculations.items()

    def _id_problems(self) -> Iterator[Problem]:
        seen = set(_RESERVED)
        for id, unit in self._ids():
            if id in seen:
                yield unit.problem("id", f"o identificador «{id}» já está em uso. Escolha outro.")
            seen.add(id)

    def _distribution_problems(self) -> Iterator[Problem]:
        has_flows = self.population and self.demand
        for network in self.networks.values():
            if network.method is Spread.LOTS and not self.demand:
                yield network.problem(
                    "method", "falta a seção «demanda», que dá a vazão de um lote."
                )
            elif network.method is Spread.LENGTH and not has_flows:
                yield from network.needs("flow", "informe-a, ou as seções «populacao» e «demanda»")
        for id, reservoir in self.reservoirs.items():
            methods = {self.networks[name].method for name in self.fed_by(id)}
            if not has_flows and methods != {Spread.LOTS}:
                reason = "informe-a, ou as seções «populacao» e «demanda», ou uma rede por lotes"
                yield from reservoir.needs("flow", reason)

    def _material_problems(self) -> Iterator[Problem]:
        if not (self.mains or self.networks):
            yield from self.refuses("materials budget", "o projeto não tem adutora nem rede")
        elif not self.networks:
            yield from self.materials.refuses("valves dead_end", "o projeto não tem rede")
        if not self.materials.is_wanted:
            yield from self.refuses("budget", "a lista de materiais não é incluída")

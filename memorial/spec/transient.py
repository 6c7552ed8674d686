"""A transient study of a main: the event, and what protects the line from it."""

from collections.abc import Iterator
from enum import StrEnum

from memorial.formulas.sources import ADOPTED, USUAL
from memorial.problems import Problem
from memorial.spec.readers import Word
from memorial.spec.section import REQUIRED, Section, blocks, key, level, measure, remarks, text
from memorial.spec.survey import Place
from memorial.trace import WHOLE, Datum, Precision, Quantity

AIR_VOLUME = Quantity("V_ar", "Volume de ar em regime permanente", "L", Precision(1))
TOTAL_VOLUME = Quantity("V_t", "Volume total do reservatório", "L", Precision(1))
DURATION = Quantity("t_s", "Duração da simulação", "s", Precision(1), id="duracao")


class Event(StrEnum):
    STOP = "parada_instantanea"
    TRIP = "parada_com_inercia"
    CLOSURE = "fechamento_de_valvula"


class FrictionModel(StrEnum):
    STEADY = "permanente"
    UNSTEADY = "variavel"


class Device(StrEnum):
    FLYWHEEL = "volante"
    VESSEL = "hidropneumatico"
    TANK = "chamine"
    FEED_TANK = "tanque_unidirecional"
    AIR_VALVE = "ventosa"
    RELIEF = "valvula_de_alivio"

    @property
    def label(self) -> str:
        return _LABELS[self]


_LABELS = {
    Device.FLYWHEEL: "volante de inércia",
    Device.VESSEL: "reservatório hidropneumático",
    Device.TANK: "chaminé de equilíbrio",
    Device.FEED_TANK: "tanque de alimentação unidirecional",
    Device.AIR_VALVE: "ventosa",
    Device.RELIEF: "válvula de alívio",
}
_DEVICES = Word(
    {each.value: each for each in Device},
    {label: each for each, label in _LABELS.items()}
    | {"tau": Device.FEED_TANK, "tanque de amortecimento unidirecional": Device.FEED_TANK}
    | {"rho": Device.VESSEL, "alivio": Device.RELIEF, "valvula_alivio": Device.RELIEF},
)
_EVENTS = Word(
    {each.value: each for each in Event},
    {
        "parada_inercia": Event.TRIP,
        "fechamento": Event.CLOSURE,
        "fechamento_valvula": Event.CLOSURE,
    },
)
_FRICTIONS = Word(
    {each.value: each for each in FrictionModel},
    dict.fromkeys(("transiente", "transitorio", "nao_permanente"), FrictionModel.UNSTEADY),
)
#: The fields that each device takes.
_FIELDS = {
    Device.FLYWHEEL: "inertia",
    Device.VESSEL: "chainage distance air total reserve exponent outlet inlet discharge",
    Device.TANK: "chainage distance diameter top",
    Device.FEED_TANK: "chainage distance diameter water bottom outlet discharge",
    Device.AIR_VALVE: "chainage distance",
    Device.RELIEF: "chainage distance opening discharge",
}


class Protection(Place):
    """With no place, it stands where the event happens: at the pumps, or at the valve."""

    kind: Device = key("tipo", _DEVICES, "Dispositivo de proteção", REQUIRED)
    inertia: Datum | None = measure(
        "inercia",
        Quantity("I_v", "Momento de inércia do volante de cada conjunto", "kg·m²"),
        above=0,
        at_most=1e5,
    )
    air: Datum | None = measure(
        "volume_ar",
        AIR_VOLUME,
        at_least=0.1,
        at_most=1e6,
        help="Volume de ar na pressão de regime; sem ele, procura-se o menor que atende",
    )
    total: Datum | None = measure(
        "volume_total",
        TOTAL_VOLUME,
        at_least=0.1,
        at_most=5e6,
        help="Volume total do reservatório; sem ele, o menor que comporta o ar expandido",
    )
    reserve: Datum = measure(
        "folga",
        Quantity("f", "Folga sobre o maior volume de ar", "%", id="folga"),
        ("20", ADOPTED),
        at_least=0,
        at_most=300,
    )
    exponent: Datum = measure(
        "expoente", Quantity("n", "Expoente politrópico"), ("1.2", USUAL), at_least=1, at_most=1.4
    )
    outlet: Datum | None = measure(
        "diametro_ligacao",
        Quantity("D_l", "Diâmetro da ligação", "mm"),
        at_least=5,
        at_most=5000,
        bare=True,
        help="Diâmetro da ligação do reservatório ou do tanque; sem ele, o da adutora",
    )
    inlet: Datum | None = measure(
        "diametro_retorno",
        Quantity("D_r", "Diâmetro do orifício de retorno", "mm"),
        at_least=2,
        at_most=5000,
        bare=True,
        help="Orifício que estrangula só a volta da água ao reservatório",
    )
    discharge: Datum = measure(
        "coeficiente_descarga",
        Quantity("C_d", "Coeficiente de descarga"),
        ("0.70", USUAL),
        at_least=0.1,
        at_most=1,
    )
    diameter: Datum | None = measure(
        "diametro",
        Quantity("D_c", "Diâmetro interno da chaminé", "m"),
        at_least=0.02,
        at_most=50,
        help="Diâmetro interno da chaminé ou do tanque",
    )
    top: Datum | None = level("cota_topo", Quantity("z_topo", "Cota do topo da chaminé", "m"))
    water: Datum | None = level("nivel", Quantity("N", "Nível da água no tanque cheio", "m"))
    bottom: Datum | None = level("cota_fundo", Quantity("z_f", "Cota do fundo do tanque", "m"))
    opening: Datum | None = measure(
        "pressao_abertura",
        Quantity("p_ab", "Pressão de abertura da válvula de alívio", "mca"),
        above=0,
        at_most=5000,
    )

    def problems(self) -> Iterator[Problem]:
        foreign = [
            field
            for field in type(self).model_fields
            if field not in ("kind", *_FIELDS[self.kind].split())
        ]
        yield from self.refuses(" ".join(foreign), f"a proteção é do tipo «{self.kind}»")
        if self.chainage:
            yield from self.refuses("distance", "a posição já é dada por «estaca»")
        if self.kind is Device.FLYWHEEL:
            yield from self.needs("inertia", "é o momento de inércia do volante, em kg·m²")
        if self.kind is Device.TANK:
            yield from self.needs("diameter", "é o diâmetro interno da chaminé")
        if self.kind is Device.FEED_TANK:
            yield from self.needs("diameter", "é o diâmetro interno do tanque")
            yield from self.needs("water", "é a cota da água no tanque cheio")
            if self.water and self.bottom and self.bottom.number >= self.water.number:
                yield self.problem("bottom", "o fundo do tanque deve ficar abaixo do «nivel».")
        if self.kind is Device.RELIEF:
            yield from self.needs("opening", "é a pressão em que a válvula abre")
        if self.kind is Device.AIR_VALVE and not self.is_placed:
            yield from self.needs("chainage", "informe onde fica a ventosa, por ela ou «distancia»")
        if self.air and self.total and self.air.number >= self.total.number:
            yield self.problem("total", "«volume_total» deve ser maior que «volume_ar».")


class Transient(Section):
    event: Event = key("evento", _EVENTS, "Manobra simulada", REQUIRED)
    title: str = text("titulo", "Título do anexo")
    inertia: Datum | None = measure(
        "inercia",
        Quantity("I_b", "Momento de inércia de cada conjunto motobomba", "kg·m²"),
        above=0,
        at_most=1e5,
    )
    speed: Datum | None = measure(
        "rotacao", Quantity("N_b", "Rotação da bomba", "rpm"), at_least=100, at_most=2e4, bare=True
    )
    closing_time: Datum | None = measure(
        "tempo_fechamento",
        Quantity("t_f", "Tempo de fechamento da válvula", "s"),
        at_least=0,
        at_most=86400,
        help="Tempo de fechamento; sem ele, o «tempo_manobra» do golpe ou fechamento instantâneo",
    )
    friction: FrictionModel = key(
        "atrito", _FRICTIONS, "Modelo de atrito durante o transiente", FrictionModel.STEADY
    )
    duration: Datum | None = measure(
        "duracao",
        DURATION,
        at_least=0.1,
        at_most=86400,
        help="Duração da simulação; sem ela, a que cobre a manobra e as primeiras oscilações",
    )
    segments: Datum = measure(
        "segmentos",
        Quantity("N_min", "Número mínimo de segmentos da malha", precision=WHOLE),
        ("100", ADOPTED),
        at_least=100,
        at_most=1000,
        whole=True,
    )
    least_pressure: Datum = measure(
        "pressao_minima",
        Quantity("p_lim", "Pressão mínima admitida no transiente", "mca"),
        ("0", ADOPTED),
        at_least=-8,
        at_most=200,
    )
    protections: tuple[Protection, ...] = blocks(
        "protecoes", Protection, "Dispositivos de proteção", most=30
    )
    remarks: str = remarks()

    def of_kind(self, kind: Device) -> list[Protection]:
        return [each for each in self.protections if each.kind is kind]

    def problems(self) -> Iterator[Problem]:
        if self.event is Event.TRIP:
            yield from self.needs("inertia", "é o momento de inércia de bomba e motor, em kg·m²")
            yield from self.needs("speed", "é a rotação da bomba, em rpm")
        else:
            yield from self.refuses("inertia speed", f"só cabe com «evento: {Event.TRIP}»")
            for flywheel in self.of_kind(Device.FLYWHEEL):
                yield flywheel.problem("kind", f"o volante só atua com «evento: {Event.TRIP}».")
        if self.event is not Event.CLOSURE:
            yield from self.refuses("closing_time", f"só cabe com «evento: {Event.CLOSURE}»")
        for extra in self.of_kind(Device.FLYWHEEL)[1:]:
            yield extra.problem("kind", "já há um volante. Some as inércias em um só.")
        for extra in [each for each in self.of_kind(Device.VESSEL) if not each.air][1:]:
            yield from extra.needs("air", "só se procura o volume de um reservatório por vez")

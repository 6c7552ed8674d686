"""Small mains with a transient study, and a reader of its results."""

from memorial.sizing.transients.model import Pipe
from tests.support import design_of
from tests.transients import references as book

# By hand: A = π·0,1²/4; Allievi, 9.900/√(48,3 + 18·20); Joukowsky, c·V/g; Hazen-Williams.
Q, AREA, CELERITY, JOUKOWSKY = 0.006, 0.00785398, 489.943, 38.154
LOSS = 2000 * 10.643 * Q**1.85 / (140**1.85 * 0.1**4.87)
REACH = (
    "{diametro_interno: 100 mm, espessura: 5 mm, k_allievi: 18, c: 140, "
    "pressao_admissivel: 100 mca, comprimento: 2000 m}"
)
PUMPED = f"""\
tipo: recalque
nivel_montante: 0 m
cota_jusante: 60 m
perfil: perfil.csv
elevatoria: {{rendimento: 65 %}}
trechos:
  - {REACH}
"""
GRAVITY = f"""\
tipo: gravidade
nivel_montante: 60 m
cota_jusante: 20 m
perfil: perfil.csv
trechos:
  - {REACH}
"""
LOW, HILL = {0: 0, 1000: 5, 2000: 10}, {0: 0, 1110: 45, 1500: 20, 2000: 30}
STOP = "evento: parada_instantanea\n"
TRIP = "evento: parada_com_inercia\ninercia: 0,05 kg.m2\nrotacao: 3500 rpm\n"
CLOSURE = "evento: fechamento_de_valvula\n"


def protected(event, *devices):
    return event + "protecoes:\n" + "".join(f"  - {{tipo: {each}}}\n" for each in devices)


def without(main, *keys):
    return "".join(line for line in main.splitlines(True) if not line.startswith(keys))


class Study:
    def __init__(self, folder, main="aab"):
        self.trace, self.prefix = design_of(folder).trace, f"{main}.transiente."

    def __getitem__(self, name):
        return self.value(name).value

    def value(self, name):
        return self.trace.values[self.prefix + name]

    def check(self, name):
        return self.trace.checks[self.prefix + name]

    @property
    def open(self):
        checks = self.trace.checks.items()
        return {
            id.removeprefix(self.prefix): check.status.value
            for id, check in checks
            if ".transiente." in id and check.status != "ok"
        }


def textbook(heads, duration, inlet, outlet, **more):
    pipe = Pipe(AREA, CELERITY, Q, 100)
    return book.characteristics(pipe, heads, 20 / CELERITY, duration, inlet, outlet, **more)[0]

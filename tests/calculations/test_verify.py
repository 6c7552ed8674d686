"""`verify` on the engineer's own calculations: no honest PDF is accused, and forgeries are."""

import json
import random
import re
from dataclasses import replace

import pytest

from memorial.problems import InputError
from memorial.render.json.trace import trace_data
from memorial.render.pdf.provenance import enclosures
from memorial.review.attachments import read_attachments
from memorial.verify.consistency import self_contradictions
from memorial.verify.figures import strays
from memorial.verify.inputs import against_the_lines
from memorial.verify.sheets import read_sheets
from tests.calculations.kit import project, traced
from tests.support import design_of, run, write_project
from tests.tender.kit import (
    FLOWS,
    answers,
    covered_up,
    in_attachment,
    provenance_edited,
    rewritten,
)

LONG = "Taxa de 12,75 m/h, medida em 03/04/2021 a 27℃ no ponto 1.234 da rua 7 de Setembro, " * 2
STEPS = f"""
- {{dado: Q = 35 L/s, descricao: Vazão}}
- dado: dose = 25,5 mg/L
  descricao: Dose a 50 %
  maximo: 0,0605 kg/m³
- {{formula: M = Q * dose, descricao: Consumo, unidade: kg/dia, resumo: sim}}
- dado: t = 2,5 anos
- {{formula: Vt = Q * t, descricao: Vazão, unidade: m³}}
- formula: G = 700 s⁻¹ / 2 * 10^-3
  descricao: {LONG[:150]}
  fonte: {LONG}
- dado: Q7_10 = -12,345 m
- formula: H_1_2 = Q7_10 - 0,30 m * sen(60°)
- dado: n = 144
- texto: >-
    São {{n}} m de tubo DN {{n}}, {{M em t/ano}} e {{M em kg/s}}.
    O gradiente é {{G}}, ou {{G em 1/min}}.
    Sendo k = 3; deve ser ≥ 2 m. Atende
- {{verificar: dose <= 20 mg/L, id: d, descricao: Dose a 27℃}}
- {{verificar: 400 dias <= t <= 40 mês, senao: atencao}}
- consultar: b
  conforme: t
  faixas: [{{ate: 500 dias, valor: 125 mg/L}}, {{ate: 4 anos, valor: 250 mg/L}}, {{valor: 1 g/L}}]
- tabela: ruas
  linhas: ruas.csv
  colunas:
    - {{dado: L, unidade: m, soma: Lt}}
    - {{dado: c, unidade: mg/L}}
    - {{formula: x = c * L / 1 km, unidade: mg/L, maior: xm}}
    - {{verificar: L <= 4400 m, senao: atencao}}
"""
MORE = f"""\
  poco:
    modelo: poco.yaml
    dados: {{Qb: vazoes.Qm}}
justificativas:
  c.d: Aceita-se até 31,25 mg/L.
{FLOWS.replace("[20]", "[10, 20]")}"""
MODEL = """\
- {dado: Qb, unidade: m³/h}
- {dado: T = 12 min, minimo: 400 s}
- {formula: V = Qb * T / 4, unidade: m³}
- verificar: V >= 450 L
  senao: atencao
"""
#: Row n is n × 100 m long, and has (n + 10) mg/L.
ROWS = "nome;L (km);c (g/L)\n" + "".join(
    f"Rua {n}, nº {n * 137};{n // 10},{n % 10};0,0{n + 10}\n" for n in range(1, 46)
)
ELSEWHERE = provenance_edited(lambda record: record.update(version="0.1.9"))


@pytest.fixture(scope="module")
def pdf(tmp_path_factory):
    folder = project(tmp_path_factory.mktemp("own"), STEPS, ruas_csv=ROWS, poco_yaml=MODEL)
    with (folder / "projeto.yaml").open("a", encoding="utf-8") as spec:
        spec.write(MORE)
    ran = run("build", folder, "--format", "pdf")
    assert "Gravado" in ran.out, ran.err
    return folder / "saida" / "memorial.pdf"


@pytest.fixture(scope="module")
def sheets(pdf):
    return read_sheets(pdf.read_bytes())


@pytest.fixture
def trace(pdf):
    return json.loads(read_attachments(pdf)["memorial.json"])


def test_an_honest_pdf_needs_no_reprint(pdf, sheets, trace, tmp_path):
    assert strays(sheets, trace) == []
    assert list(against_the_lines(trace, read_attachments(pdf))) == []
    ran = run("verify", rewritten(pdf, tmp_path / "a.pdf", ELSEWHERE))
    assert (ran.code, answers(ran)) == (0, "SSSI"), ran.out


def edited(sheets, start, old, new):
    """`old` made `new`, once, in the first line that has `start`."""
    sheet, line = next((s, line) for s in sheets for line in s.lines if start in line.text)
    spot = re.compile(rf"(?<![\w,.]){re.escape(old)}(?![\w,])")
    found = next(each for each in reversed(line.runs) if spot.search(each.text))
    forged = replace(found, text=spot.sub(new, found.text, count=1))
    runs = tuple(forged if each is found else each for each in sheet.runs)
    return [replace(sheet, runs=runs) if each is sheet else each for each in sheets]


@pytest.mark.parametrize(
    "line, old, new",
    [
        ("= 77,11 kg/dia", "77,11", "25,5"),  # a step's result
        ("3.024 × 0,0255", "0,0255", "0,0605"),
        ("deve ser ≤ 20 mg/L", "20", "60,5"),
        ("deve ser ≤ 20 mg/L", "25,5", "20"),
        ("deve ser ≤ 20 mg/L", "≤", "≥"),
        ("deve ser ≤ 20 mg/L", "Não atende", "Atende"),
        ("10 anos: V", "10", "20"),
        ("Rua 2, nº 274 200", "12", "13"),
        ("Rua 44, nº 6028 4.400", "4.400", "4.300"),  # on the table's last sheet
        ("Rua 45, nº 6165 4.500 55", "atenção", "sim"),
        ("Soma 103.500", "103.500", "4.500"),
        ("Até 1,37 anos", "125", "250"),
        ("Acima de 4 anos", "4", "2,5"),
        ("t/ano", "28,15", "28,75"),
        ("O gradiente é", "0,350", "25,5"),
        ("limite ≤ 20 mg/L", "20", "99"),
    ],
)
def test_an_altered_page(sheets, trace, line, old, new):
    """Most of the new figures are the trace's own, from another place."""
    assert strays(edited(sheets, line, old, new), trace)


@pytest.mark.parametrize(
    "name, old, new",
    [
        ("projeto.yaml", "M = Q * dose", "M = Q * dose * 2"),
        ("projeto.yaml", "dose <= 20 mg/L", "dose <= 30 mg/L"),
        ("poco.yaml", "T / 4", "T / 3"),
        ("poco.yaml", "12 min", "15 min"),
        ("ruas.csv", "0,012", "0,013"),
        ("memorial.json", '"status": "fail"', '"status": "ok"'),
        ("memorial.json", "3.024 × 0,0255", "1.512 × 0,0510"),
    ],
)
def test_an_altered_attachment(pdf, tmp_path, name, old, new):
    change = in_attachment(name, old.encode(), new.encode())
    ran = run("verify", rewritten(pdf, tmp_path / "a.pdf", change, covered_up, ELSEWHERE))
    assert (ran.code, answers(ran)[0]) == (1, "N")


@pytest.mark.parametrize("claimed", [["g/L"], [], ["mg/L", "xyz", "m^9" * 99, 7], "kg/m³", None])
def test_the_units_of_operands_are_checked_and_not_taken_on_trust(trace, claimed):
    value = trace["values"]["c.M"]
    assert value["operand_units"] == ["kg/m³"]
    value |= {"operand_units": claimed, "substitution": "3.024 × 25,5 / 1.000"}
    assert [each.partition(":")[0] for each in self_contradictions(trace)] == ["c.M"]


def test_the_unit_of_a_typed_number_is_no_named_constant(tmp_path):
    trace = traced(tmp_path, "- dado: a = 2 m\n- formula: b = a + 3 m")
    trace["values"]["c.b"]["substitution"] = "2 + 3 × 1"
    assert "traz um número que não é da fórmula" in next(self_contradictions(trace))


def test_two_equal_values_may_be_printed_with_other_digits(tmp_path):
    trace = traced(tmp_path, "- formula: e = 1,234567 m * 1\n- verificar: e >= 1,234567 m")
    assert list(self_contradictions(trace)) == []
    (check,) = trace["checks"].values()
    check["comparison"] = check["comparison"].replace("≥", ">")
    assert "não leva a “Atende”" in next(self_contradictions(trace))


KINDS = [
    *(["m", "mm", "mca"], ["mg/L", "kg/m³"], ["anos", "s", "mês"], ["L/s", "m³/dia"]),
    *(["kPa", "mca", "N/mm²"], ["%", "m/km"], ["°", "rad"], ["m/s", "m³/m²·dia"], ["R$"]),
]
NUMBERS = ["2", "10", "6", "0,30", "1.250,5", "0,00002", "1,5e-6", "3600", "98765432"]


def random_steps(chance):
    pick = chance.choice
    kinds = {name: pick(KINDS) for name in ("a", "z'", "β2", "Q7_10")}

    def typed(kind):
        return f"{pick(NUMBERS)} {pick(kind)}"

    def term(kind, depth):
        if not depth:
            return pick([f"({typed(kind)})", *(name for name in kinds if kinds[name] is kind)])
        one, other = term(kind, depth - 1), term(kind, depth - 1)
        pure = pick([pick(NUMBERS), "10^-3", f"cos({typed(['°'])})", f"abs({one} / ({other}))^1,5"])
        return pick([f"({one} - {other})", f"máx({one}; {other})", f"{one} {pick('*/')} {pure}"])

    one, other = chance.choices(list(kinds.values()), k=2)
    last = [
        f"formula: R = {term(one, 2)} {pick('*/')} {term(other, 1)}",
        f"formula: R = {pick(NUMBERS)} / {pick(NUMBERS)} * 10^-2",
        f"verificar: {term(one, 1)} {pick(['<', '>='])} {term(one, 0)}",
        f"dado: R = {typed(one)}\n  unidade: '{pick(one)}'",
    ]
    given = (f"- dado: {name} = {pick(['', '-'])}{typed(kind)}\n" for name, kind in kinds.items())
    return f"{''.join(given)}- {pick(last)}"


def test_random_formulas_agree_with_themselves_and_with_their_lines(tmp_path):
    accepted = 0
    for seed in range(300):
        steps = random_steps(random.Random(seed))
        try:
            design = design_of(project(tmp_path, steps))
        except InputError:
            continue
        accepted, trace = accepted + 1, trace_data(design)
        faults = [*self_contradictions(trace), *against_the_lines(trace, design.project.files.used)]
        assert faults == [], steps
    assert accepted > 200


def test_models_from_outside_the_folder_come_back_under_their_own_names(tmp_path):
    for folder, minutes in (("a", 12), ("b", 20)):
        (tmp_path / folder).mkdir()
        text = MODEL.replace("12", str(minutes))
        (tmp_path / folder / "poço & cia.yaml").write_text(text, encoding="utf-8")
    (tmp_path / "a" / "ruas.csv").write_text("nome;L (m)\nA;10\nB;25\n", encoding="utf-8")
    cited = ["../a/poço & cia.yaml", '"..\\\\b\\\\poço & cia.yaml"', "../a/poço & cia.yaml"]
    uses = (f"  p{n}:\n    modelo: {m}\n    dados: {{Qb: 30 m³/h}}\n" for n, m in enumerate(cited))
    own = "    passos:\n      - tabela: r\n        fonte: ../a/ruas.csv\n"
    own += "        linhas: ../a/ruas.csv\n        colunas: [{dado: L, unidade: m}]\n"
    folder, back = write_project(tmp_path / "p", f"calculos:\n{''.join(uses)}{own}"), tmp_path / "v"
    assert [(each.name, each.description) for each in enclosures(design_of(folder))][2:] == [
        ("poço _ cia.yaml", "Modelo de cálculo"),
        ("poço _ cia-2.yaml", "Modelo de cálculo"),
        ("ruas.csv", "Tabela do projeto"),
    ]
    assert run("build", folder, "--format", "pdf").code == 0
    ran = run("verify", folder / "saida" / "memorial.pdf", "--extract", back / "p")
    assert (ran.code, answers(ran)) == (0, "SSSS")

    files = {each.relative_to(back / "p").as_posix() for each in back.rglob("*.*")}
    assert files == {"projeto.yaml", "poço & cia.yaml", "modelos/poço & cia.yaml", "ruas.csv"}
    was, now = (trace_data(design_of(each)) for each in (folder, back / "p"))
    assert now["fingerprint"] == was["fingerprint"]
    assert [now["values"][f"p{n}.V"]["text"] for n in range(3)] == ["1,50", "2,50", "1,50"]
    assert now["values"]["p1.T"]["source"] == "modelo poço & cia.yaml"


def test_words_that_name_a_file_beside_its_citation_come_back_as_typed(tmp_path):
    (tmp_path / "m.yaml").write_text(MODEL, encoding="utf-8")
    own = "{modelo: ../m.yaml, dados: {Qb: 5 L/s}, observacoes: Ver ../m.yaml}  # ../m.yaml"
    folder = write_project(tmp_path / "p", f"calculos:\n  a: {own}\n")
    run("build", folder, "--format", "pdf")
    run("verify", folder / "saida" / "memorial.pdf", "--extract", tmp_path / "v")
    spec = (tmp_path / "v" / "projeto.yaml").read_text(encoding="utf-8")
    assert own.replace("modelo: ../", "modelo: ") in spec

"""One formula at a time. Each expected figure is worked by hand, in the line that has it."""

import math

import pytest

from memorial.spec.calculations import limits
from tests.calculations.kit import refusal, traced

PUMP = "g = 1000 kgf/m³; Q = 10 L/s; H = 30 m; e = 70 %"


def steps(data, formula, *keys):
    lines = [f"- dado: {each}" for each in data.split("; ") if each]
    return "\n".join([*lines, f"- formula: {formula}", *(f"  {each}" for each in keys)])


def result(folder, data, formula, *keys):
    return traced(folder, steps(data, f"x = {formula}", *keys))["values"]["c.x"]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2^-1", 0.5),
        ("(-2)²", 4),
        ("-a²", -9),
        ("a³ × 2 · 0,5", 27),
        ("12 / a / 2", 2),
        ("12 / a * 2", 8),
        ("7 - a - 1", 3),
        ("a * -2", -6),
        ("√4 * a", 6),
        ("raiz(a² + 4²)", 5),
        ("RAIZ(16) + PI()", 4 + math.pi),
        ("2 * [a + (1 – 2)]", 4),
        ("máx(a; 1,5; 2) + min(a;1,5)", 4.5),
        ("log(1e3) + ln(exp(2)) + abs(-a)", 8),
        ("sen(30°) + cos(π) + tg(45º)", 0.5),
        ("1.000,5 - 0.5", 1000),
        ("a**2 ÷ 2", 4.5),
        ("a⁻¹", 1 / 3),
        ("a * (1 + 5%)", 3.15),
    ],
)
def test_arithmetic(tmp_path, formula, expected):
    assert result(tmp_path, "a = 3", formula)["value"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("data", "formula", "unit", "expected"),
    [
        ("P = 1.708 hab; q = 150 l/hab.dia", "P * q", "L/s", 1708 * 150 / 86400),
        ("d = 2 mg/L; V = 1774 m3/dia", "d * V", "kg/dia", 3.548),
        ("Q = 27 L/s; t = 120 m³/m².dia", "Q / t", "m²", 27 * 86.4 / 120),
        ("Q = 5 L/s; D = 100 mm", "4 * Q / (π * D²)", "m/s", 0.02 / (math.pi * 0.01)),
        ("h = 10 cm", "raiz(9,81 m/s² * h / (1 x 10^-6 m²/s * 2 s))", "s-1", math.sqrt(490500)),
        ("z = 93,68 m; H = 21 mca; e = 30 cm", "z + H - e", "m", 114.38),
        ("H = 20 mca; A = 0,5 m²", "H * A", "kN", 98.0665),
        ("H = 20 mca; Q = 5 L/s; g = 1000 kgf/m³", "g * Q * H", "cv", 100 / 75),
        ("H = 20 mca; Q = 5 L/s", "Q * H / 50 %", "W", 1961.33),
        ("p = 2 kgf/cm²; H = 5 mca", "p + H", "mca", 25),
        ("J = 5 m/km; L = 1,2 km", "J * L", "m", 6),
        ("i = 10 %; n = 2 anos", "(1 + i)^n", "%", 121),
        ("a = 30°", "180° - 2 * a", "°", 120),
        ("a = 90°; r = 2 m", "a * r", "m", math.pi),
        ("c = 0,5", "acos(c)", "graus", 60),
        ("c = R$ 12,50/m; L = 1,2 km", "c * L", "R$", 15000),
        ("P = 2 kW; t = 0,80 R$/kWh", "P * 12 h/dia * 1 ano * t", "R$", 2 * 12 * 365 * 0.8),
        ("q = 12 kN/m; L = 4 m", "q * L² / 8", "kN.m", 24),
        ("b = 20 cm; h = 0,4 m", "b * h³ / 12", "cm^4", 20 * 40**3 / 12),
        ("n = 0,01 s/m^(1/3); R = 8 m; I = 1 %", "R^(2/3) * √I / n", "m/s", 40),
        ("U = 220 V; I = 10 A", "U * I", "kW", 2.2),
        ("h = 16 h; Q = 2 L/s", "Q * 24 h / h", "L/s", 3),
        ("pa = 9,4 mca; pv = 2,34 kPa; h = 2 m", "pa - pv - h", "m", 7.4 - 2.34 / 9.80665),
        ("H = 10 mca; b = 1 m; L = 2 m", "H * b * L² / 8", "kN·m", 98.0665 / 2),
        ("n = 1750 rpm", "2 * π * n", "rad/s", 1750 * math.pi / 30),
        ("c = 100 R$/mês; n = 20 anos", "c * n", "R$", 24000),
        ("h = -2 m", "máx(0; h)", "cm", 0),
    ],
)
def test_units_are_converted(tmp_path, data, formula, unit, expected):
    found = result(tmp_path, data, formula, f"unidade: {unit}")
    assert found["value"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("data", "formula", "text"),
    [
        ("Q = 5 m³/h", "1,2 * Q", "6,00 m³/h"),
        ("D = 100 mm", "π * D² / 4", "0,00785 m²"),
        ("a = 10 %; b = 5 %", "a + b", "15,00 %"),
        ("a = 10 %", "1 + a", "1,10 "),
        ("H = 80 mca; s = 1 kgf/cm²; A = 1 m²", "H * A / s", "8,00 m²"),
        ("a = 2 m; b = 50 cm", "a / b", "4,00 "),
        ("H = 20 mca; A = 0,5 m²", "H * A", "98,07 kN"),
        ("H = 20 mca", "0,10 * H", "2,00 mca"),
        ("D = 5 cm", "10 * D", "50,00 cm"),
        ("n = 3", "n * R$ 1.200,50", "3.601,50 R$"),
        ("V = 3 m/s; b = 50 cm", "V / b", "6,00 s⁻¹"),
    ],
)
def test_with_no_unit_asked_a_natural_one_is_taken(tmp_path, data, formula, text):
    found = result(tmp_path, data, formula)
    assert f"{found['text']} {found['unit']}" == text


@pytest.mark.parametrize(
    ("data", "formula", "unit", "substitution"),
    [
        ("V = 35 m³; Q = 6,15 m³/h", "V / Q", "h", "35 / 6,15"),
        ("P = 1708 hab; q = 150 L/hab.dia", "P * q", "L/s", "1.708 × 150 / 86.400"),
        ("Q = 5 L/s; D = 100 mm", "Q / D²", "m/s", "0,005 / 0,100^2"),
        ("g = 9,81 kN/m³; Q = 36 m³/h", "g * Q * 20 m", "cv", "9,81 × 0,010 × 20 / 0,73549875"),
        ("Q = 150 L/s; W = 0,229 m; V = 2 m/s", "Q / (W * V)", "m", "0,150 / (0,229 × 2)"),
        ("a = 30°; b = 15°", "a + b", "°", "30 + 15"),
        ("a = 30°; r = 2 m", "r * sen(a)", "m", "2 × sen(30°)"),
        ("a = 90°; r = 2 m", "r * (a - sen(a))", "m", "2 × (1,57 − sen(1,57))"),
    ],
)
def test_operands_stay_as_near_as_they_can_to_what_was_typed(
    tmp_path, data, formula, unit, substitution
):
    assert result(tmp_path, data, formula, f"unidade: {unit}")["substitution"] == substitution


def test_an_empirical_formula_takes_each_operand_in_its_unit(tmp_path):
    """Kirpich's time of concentration, in minutes, from kilometres and metres."""
    keys = "unidade: min", "unidades: {L: km, H: m}", "fonte: Kirpich"
    found = result(tmp_path, "L = 2500 m; H = 40 m", "57 * (L³ / H)^0,385", *keys)
    assert found["value"] == pytest.approx(57 * (2.5**3 / 40) ** 0.385)
    assert found["source"] == "fórmula do projetista · Kirpich"


def test_an_empirical_formula_may_take_percents_and_degrees_as_plain_numbers(tmp_path):
    keys = ("unidades: {e: %, t: °}",)
    found = result(tmp_path, "e = 65 %; t = 30°", "e + t / 90 * sen(t)", *keys)
    assert (found["value"], found["unit"]) == (pytest.approx(65 + 1 / 6), "")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("tg(π / 4 + t / 2)²", 3),  # Rankine's passive coefficient, at 30°
        ("tg((45 + t / 2) * π / 180)²", 3),
        ("t * tg(π / 4 + t / 2)²", 90),
        ("sen(t * π / 180) + sen(t)", 1),
    ],
)
def test_an_empirical_sine_takes_an_angle_unless_it_is_converted_by_hand(
    tmp_path, formula, expected
):
    found = result(tmp_path, "t = 30°", formula, "unidades: {t: °}")
    assert found["value"] == pytest.approx(expected)


def test_terms_that_cancel_give_zero(tmp_path):
    text = steps("a = 3000000,3", "z = a - 3000000,1 - 0,2 + 3000000 - 3000000")
    assert traced(tmp_path, f"{text}\n- formula: k = 2 * z")["values"]["c.k"]["value"] == 0


def test_decimal_places_may_be_chosen(tmp_path):
    assert result(tmp_path, "a = 2", "raiz(a)", "casas: 4")["text"] == "1,4142"


@pytest.mark.parametrize(
    ("data", "formula", "keys", "words"),
    [
        ("Q = 6 m³/h; T = 10 min", "2 * (Q + T)", "", ["2 * (Q + ►T)", "m³/h", "min", "somar"]),
        ("Q = 6 m³/h; T = 10 min", "Q * T", "unidade: m", ["sai em m³", "valor em m (compr"]),
        ("h = 2 m", "h + 1", "", ["►1", "Escreva a unidade"]),
        ("h = 2 m", "ln(h)", "", ["ln(►h)", "não pode ter unidade", "«unidades»"]),
        ("h = 2 m", "2^h", "", ["expoente não pode ter unidade"]),
        ("h = 2 m; n = 2", "h^n", "", ["base de um expoente que varia"]),
        ("Q = 2 L/s", "Q^1,85", "", ["«unidades»"]),
        ("h = 2 m; T = 1 s", "máx(h; T)", "", ["comparar", "em m ", "em s "]),
        ("h = 2 m", "h", "unidade: kPa", ["comprimento", "pressão"]),
        ("Q = 2 L/s; D = 5 cm", "Q / D", "unidades: {Q: L/s}", ["►D", "falta em «unidades»"]),
        ("Q = 2 L/s", "Q", "unidades: {Q: m}", ["«Q» é um valor em L/s", "pede em m"]),
        ("Qb = 2 L/s", "Qb", "unidades: {Qbb: L/s}", ["«Qbb»", "Quis dizer «Qb»?"]),
        ("h = 2 m", "h + 30 cm", "unidades: {h: m}", ["►30 cm", "sem unidade"]),
        ("Qb = 2 L/s", "2 * Qbb", "", ["►Qbb", "Quis dizer «Qb»?"]),
        ("Qb = 2 L/s", "qb", "", ["Quis dizer «Qb»?"]),
        ("b = 2 m; h = 1 m", "bh", "", ["«b * h»"]),
        ("V = 2 m/s", "V² / (2 * g)", "", ["dado: g = 9,81 m/s²"]),
        ("a = 2", "x + a", "", ["«x» só fica definido"]),
        ("a = 2", "a.__class__", "", ["não existe"]),
        ("a = 2", "2a", "", ["2►a", "use «*»"]),
        ("a = 2", "a x 3", "", ["use «*»"]),
        ("a = 2", "(a + 1", "", ["►(a", "falta o «)»"]),
        ("a = 2", "a + 1)", "", ["não fecha nada"]),
        ("a = 2", "a *", "", ["falta um número ou um nome depois de «*»"]),
        ("a = 2", "máx(a, 3)", "", ["«;»"]),
        ("a = 2", "máx(1,2)", "", ["dois ou mais"]),
        ("a = 2", "raz(a)", "", ["Quis dizer «raiz»?"]),
        ("a = 2", "teto(a)", "", ["«adotar»"]),
        ("a = 2", "1.500 * a", "", ["Escreva 1500 ou 1,500"]),
        ("a = 2", "2 kgg * a", "", ["confira a grafia"]),
        ("a = 2", "3 ML * a", "", ["confira a grafia"]),
        ("E = 24 kN; s = 10 t/m²", "E / s", "unidade: m²", ["kgf ou tf"]),
        ("C = 100 R$/ano; i = 10 %", "C / i", "unidade: R$", ["por 1 ano"]),
        ("a = 2", "R$ 12 m * a", "", ["12,50 R$/m"]),
    ],
)
def test_a_mistake_is_explained(tmp_path, data, formula, keys, words):
    said = refusal(tmp_path, steps(data, f"x = {formula}", keys))
    line = 7 + len(data.split("; "))
    assert said.startswith((f"projeto.yaml:{line}: ", f"projeto.yaml:{line + 1}: «")), said
    assert all(each in said for each in words), said


@pytest.mark.parametrize(
    ("data", "formula", "keys", "words"),
    [
        ("P = 1708 hab; q = 150 L/hab.dia", "P * q / 86400", "unidade: L/s", "►86400"),
        ("Q = 5 L/s", "Q * 3,6", "unidade: m³/h", "►3,6"),
        ("D = 100 mm", "π * (D / 1000)² / 4", "unidade: m²", "►1000"),
        ("h = 1 m; d = 100 mm", "h + d / 1000", "unidade: m", "►1000"),
        ("d = 2 mg/L; V = 100 m³", "d * V / 1000", "unidade: kg", "►1000"),
        ("Q = 2 L/s; T = 10 min", "Q * T * 60", "unidade: L", "►60"),
        ("Q = 5 L/s; H = 20 mca; e = 65 %", "Q * H / (75 * e)", "unidade: cv", "►75"),
        ("Q = 0,005 m³/s; H = 20 mca", "9,81 * Q * H", "unidade: kW", "►9,81"),
        (PUMP, "g * Q * H / (75 * e)", "unidade: cv", "►75"),
        (PUMP, "g * Q * H / (102 * e)", "unidade: kW", "►102"),
        (PUMP, "g * Q * H / (1000 * e)", "unidade: kW", "►1000"),
        (PUMP, "g * Q * H / (75 * e)", "", "►75"),
        ("Q = 10 m³/h; c = 2 mg/L", "Q * c * 24", "unidade: kg/dia", "►24"),
        ("P = 10 cv; t = 0,8 R$/kWh", "0,736 * P * t", "unidade: R$/ano", "►0,736"),
        ("P = 10 cv", "0,74 * P", "unidade: kW", "►0,74"),
        ("i = 60 mm/h; A = 10 ha", "0,6 * i * A / 360", "unidade: L/s", "►360"),
        ("i = 60 mm/h; A = 10 ha", "0,0028 * i * A", "unidade: m³/s", "►0,0028"),
        ("C = 100 R$/mês", "C * 12", "unidade: R$/ano", "►12"),
        ("Q = 10 L/s; D = 100 mm", "4000 * Q / (π * D²)", "unidade: m/s", "►4000"),
        ("f = 60 Hz; p = 4", "120 * f / p", "unidade: rpm", "►120"),
        ("n = 1750 rpm", "n", "unidade: rad/s", "2π rad"),
        ("t = 240°; D = 0,2 m", "D² * (t - sen(t))", "unidades: {D: m}", "° ou rad"),
        ("t = 240°; D = 0,2 m", "D² * (t - sen(t))", "unidades: {D: m, t: °}", "peça-o em rad"),
        ("L = 2 km; I = 5 m/km", "(L² / I)^0,385", "unidades: {L: km}", "a de «I»"),
        ("Q = 180 m³/h", "Q / 3,6", "", "parece converter para L/s"),
        ("Q = 50 L/s", "Q * 3,6", "", "parece converter para m³/h"),
        ("V = 2 m³; Q = 10 m³/h", "V / Q * 60", "", "►60"),
        ("P = 1000 hab; q = 150 L/hab.dia", "P * q / 1000", "", "para m³/dia"),
        ("E = 5000 kgf", "E / 1000", "", "para tf"),
        ("p = 500 kPa", "p / 9,8", "", "para mca"),
        ("p = 500 kPa", "p / 10", "", "para mca"),
        ("D = 4 pol", "D * 25,4", "", "para mm"),
        ("P = 1000 hab; q = 150 L/hab.dia", "1,2 * P * q / 57600", "unidade: L/s", "►57600"),
        ("J = 10 m/km; L = 3 km", "J * L / 1000", "unidade: m", "►1000"),
        ("Q = 36 m³/h; D = 100 mm", "353,7 * Q / D²", "unidade: m/s", "►353,7"),
        ("Q = 36 m³/h; V = 1 m/s", "18,8 * raiz(Q / V)", "unidade: mm", "►18,8"),
        ("Q = 36 m³/h; H = 20 mca", "Q * H / (273,7 * 0,7)", "unidade: cv", "►273,7"),
        ("A = 10 m²", "20 L/s/A", "", "pode ser a unidade ou o símbolo"),
        ("a = 5", "tg(a)", "", "radianos"),
        ("a = 1", "3/4 pol", "", "0,75 pol"),
        ("p = 2 kgf/cm²", "10 * p", "unidade: mca", "►10"),
        ("P = 5 cv", "0,736 * P", "unidade: kW", "►0,736"),
        ("a = 1 m; b = 4 m", "100 * a / b", "unidade: %", "►100"),
        ("P = 5 cv; e = 65 %", "P / (e / 100)", "", "►100"),
        ("e = 65 %", "100 - e", "", "Escreva 100 %"),
        ("Q = 5 L/s; e = 65 %", "Q / (e / 100)", "unidades: {Q: L/s}", "entra como fração"),
        ("a = 30°", "sen(a * π / 180)", "", "►180"),
        ("a = 30°", "a + 15", "", "Escreva 15°"),
        ("a = 30", "sen(a)", "", "radianos"),
        ("a = 30", "tg(45° + a / 2)", "", "«a / 2» não tem unidade"),
        ("a = 30", "tg(π / 4 + a / 2)", "", "«a / 2» não tem unidade"),
        ("a = 30°", "tg(60 / 2 + a / 2)", "", "falta a unidade de «60 / 2»"),
        ("a = 30°; h = 2 m", "h * tg(45 + a / 2)", "unidades: {h: m}", "«45» não tem unidade"),
        ("a = 30°", "sen((90 - a) / 2)", "unidades: {a: °}", "«90» não tem unidade"),
        ("a = 30°", "sen(a / 57,3)", "unidades: {a: °}", "►57,3"),
        ("a = 30°", "sen(a * 3,14 / 180)", "unidades: {a: °}", "►180"),
        ("a = 1", "80 * 0,9", "unidade: %", "falta a unidade de «80 * 0,9»"),
        ("eta = 70; P = 4 cv", "P / eta", "", "Escreva 70 %"),
        ("a = 1", "45", "unidade: °", "Escreva 45°"),
        ("a = 1 m", "acos(a / 2)", "unidade: °\n  unidades: {a: m}", "dá radianos"),
        ("V = 2 m/s", "V² / 2g", "", "(2 * g)"),
        ("h = 2 m", "3h", "", "(3 * h)"),
        ("h = 16 h; Q = 2 L/s", "Q * 24 h/h", "", "pode ser a unidade ou o símbolo"),
    ],
)
def test_a_habit_that_would_give_a_wrong_number_is_refused(tmp_path, data, formula, keys, words):
    assert words in refusal(tmp_path, steps(data, f"x = {formula}", keys))


@pytest.mark.parametrize(
    ("data", "formula", "unit", "expected"),
    [
        ("L = 6 m", "L / 1000", "mm", 6),
        ("L = 600 cm", "L / 100", "cm", 6),
        ("D = 50 mm", "1000 * D", "m", 50),
        ("P = 1 kW", "1,35 * P", "cv", 1350 / 735.49875),
        ("P = 1 kW", "1,15 * P / 0,85", "cv", 1150 / 0.85 / 735.49875),
        ("P = 1 kW", "P / 0,74", "cv", 1000 / 0.74 / 735.49875),
        ("Q = 18 m³/h", "Q * 24 / 18", "m³/h", 24),
        ("Q = 1 L/s", "1,2 * 3 * Q", "m³/h", 12.96),
        ("q = 100 kgf/m; L = 2 m", "q * L² / 10", "kgf·m", 40),
    ],
)
def test_a_coefficient_that_is_no_conversion_is_kept(tmp_path, data, formula, unit, expected):
    assert result(tmp_path, data, formula, f"unidade: {unit}")["value"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("k / (a - 2)", "divisão por zero, pois «a - 2» vale zero"),
        ("k * raiz(1 - a)", "«1 - a» é negativo"),
        ("k * (1 - a)^0,5", "«1 - a» é negativo"),
        ("k * ln(a - 2)", "não tem logaritmo"),
        ("k * acos(a)", "de −1 a 1"),
        ("k * tg(a * 45°)", "ângulo reto"),
        ("k^(a * 900)", "passa do limite de 1.000"),
    ],
)
def test_a_formula_with_no_result_names_its_step_and_the_inputs_at_fault(tmp_path, formula, words):
    said = refusal(tmp_path, steps("a = 2; k = 1", f"x = {formula}", "descricao: Lado"))
    assert said.startswith("projeto.yaml:9: ")
    assert "calcular «Lado»" in said
    assert words in said
    assert said.endswith("Confira: Valor de a, 2 (projeto.yaml:7).")


@pytest.mark.parametrize(
    ("within", "beyond", "limit"),
    [
        ("(" * 12 + "a" + ")" * 12, "(" * 13 + "a" + ")" * 13, "12 níveis"),
        ("-" * 12 + "a", "-" * 13 + "a", "12 níveis"),
        ("+".join("a" * 59), "+".join("a" * 60), "60 números e nomes"),
        ("a" + " " * 494 + "²", "a" + " " * 495 + "²", "500 caracteres"),
        ("a^1000", "a^1001", "1.000"),
        ("a * 1e12", "a * 1e12 * 2", "um trilhão"),
        ("a / 1e9", "a / 1e10", "um bilionésimo"),
    ],
)
def test_limits(tmp_path, within, beyond, limit):
    assert result(tmp_path, "a = 1", within)["value"] > 0
    assert limit in refusal(tmp_path, steps("a = 1", f"x = {beyond}"))


def test_the_number_of_steps_has_a_limit(tmp_path):
    many = "\n".join(f"- dado: a{n} = 1" for n in range(limits.MOST_STEPS + 1))
    assert "de 1 a 300 itens" in refusal(tmp_path, many)

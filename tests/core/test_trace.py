"""Expected values are worked by hand, or are NBR 5891's rule: a tie goes to the even digit."""

import pytest

from memorial.catalog.motors import MARGINS, MOTORS
from memorial.formulas import friction, pipes
from memorial.problems import InputError, Location
from memorial.trace import Quantity, Sheet, Status, Trace, numbers
from memorial.trace.notation import Text
from memorial.trace.units import UnitError
from memorial.trace.working import working


@pytest.fixture
def sheet():
    return Sheet(Trace(), "aab", "AAB")


def given(sheet, symbol, number, unit=""):
    return sheet.take(Quantity(symbol, symbol, unit).given(number, Location("projeto.yaml", 7)))


@pytest.mark.parametrize(
    ("number", "places", "text"),
    [
        (2.675, 2, "2,68"),
        (2.665, 2, "2,66"),
        (0.125, 2, "0,12"),
        (1803.4, 2, "1.803,40"),
        (2538.5, 0, "2.538"),
        (-0.001, 2, "0,00"),
        (-9.98, 2, "−9,98"),
        (1.01e-6, 8, "1,01 × 10^(−6)"),
    ],
)
def test_numbers_round_half_to_even_in_decimal(number, places, text):
    assert numbers.plain(number, places) == text


def test_operands_are_converted_to_the_formulas_units(sheet):
    Q, C, D = given(sheet, "Q", 10, "L/s"), given(sheet, "C", 140), given(sheet, "D", 100, "mm")
    J = sheet.at(20).part("t1").compute(friction.hazen_williams, Q=Q, C=C, D=D)
    assert J.id == "aab.20.t1.J"
    assert J.value == pytest.approx(10.643 * 0.01**1.85 / (140**1.85 * 0.1**4.87))
    assert working(J).substituted(Text()) == "10,643 × 0,010^1,85 / (140^1,85 × 0,100^4,87)"


def test_an_operand_of_the_wrong_kind_is_refused(sheet):
    with pytest.raises(UnitError):
        sheet.compute(pipes.area, D=given(sheet, "Q", 10, "L/s"))


def test_a_formula_outside_its_range_warns(sheet):
    Q, C, D = given(sheet, "Q", 1, "L/s"), given(sheet, "C", 140), given(sheet, "D", 25, "mm")
    sheet.compute(friction.hazen_williams, Q=Q, C=C, D=D)
    (check,) = sheet.trace.checks.values()
    assert (check.status, check.comparison) == (Status.WARNING, "25 mm; limite ≥ 50 mm")


def test_a_result_that_does_not_exist_is_blamed_on_its_inputs(sheet):
    with pytest.raises(InputError, match=r"projeto\.yaml:7: não é possível calcular"):
        sheet.compute(pipes.velocity, Q=given(sheet, "Q", 1, "L/s"), A=given(sheet, "A", 0, "m²"))


def test_a_near_miss_prints_the_digits_that_show_it(sheet):
    V = sheet.compute(
        pipes.velocity, Q=given(sheet, "Q", 599.96, "L/s"), A=given(sheet, "A", 1, "m²")
    )
    check = sheet.check("v", "Velocidade", V, "≥", given(sheet, "Vmin", "0.60", "m/s"))
    assert (check.status, check.comparison) == (Status.FAIL, "0,59996 m/s; limite ≥ 0,60 m/s")


@pytest.mark.parametrize(
    ("power", "margin"), [(2, 50), (2.001, 30), (5, 30), (10, 20), (20, 15), (20.1, 10)]
)
def test_a_boundary_belongs_to_the_lower_band(sheet, power, margin):
    assert sheet.look_up(MARGINS, given(sheet, "P", power, "cv")).value == margin


def test_a_choice_records_what_it_passed_over(sheet):
    motor = sheet.choose_at_least(MOTORS, given(sheet, "Pr", 3.12, "cv"), "Regra", "Nenhum")
    assert motor.value == 4
    assert motor.choice.passed_over[-1].option == "3 cv"


def test_a_long_sum_goes_through_subtotals(sheet):
    lengths = [given(sheet.part(f"t{n}"), "L", n, "m") for n in range(1, 2001)]
    assert sheet.gather(pipes.total_length, lengths).value == 2000 * 2001 / 2
    assert max(len(value.depends) for value in sheet.trace.values.values()) <= 40

"""How a typed symbol is set."""

import pytest

from memorial.sizing.calculations.symbols import typeset


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        *(("Qmax", "Q_max"), ("Hmt", "H_mt"), ("hf", "h_f"), ("D1", "D_1"), ("NPSHd", "NPSH_d")),
        *(("Qau", "Q_au"), ("Qentrada", "Q_entrada"), ("amax", "a_max"), ("ΔHt", "ΔH_t")),
        *(("Fr1", "Fr_1"), ("Re_max", "Re_max")),
        *(("eta", "η"), ("gama2", "γ_2"), ("eta_b", "η_b"), ("V_ol", "V_ol"), ("Q_a_b", "Q_a,b")),
    ],
)
def test_an_index_is_a_subscript_and_a_greek_name_its_letter(typed, expected):
    assert typeset(typed) == expected


@pytest.mark.parametrize("word", ["Re", "pH", "Vol", "Dose", "ang", "esp", "taxa", "Queda", "ΔH"])
def test_a_word_stays_whole(word):
    assert typeset(word) == word

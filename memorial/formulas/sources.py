"""Who may be cited. A figure that is only customary takes ADOPTED or USUAL, never a norm.

The norms are known from course notes, papers and published annexes that quote them, so no clause
or page is ever given.
"""

from memorial.trace import Source

ADOPTED = Source("critério adotado")
USUAL = Source("valor usual")
DEFINITION = Source("")
GEOMETRY = Source("geometria")
CONTINUITY = Source("equação da continuidade")

NBR_12218 = Source(
    "NBR 12218:2017",
    "ABNT NBR 12218:2017. Projeto de rede de distribuição de água para abastecimento público.",
)
NBR_5647 = Source("NBR 5647", "ABNT NBR 5647 (tubos de PVC PBA).")
NBR_7665 = Source("NBR 7665", "ABNT NBR 7665 (tubos de PVC DEFoFo).")
AZEVEDO_NETTO = Source("Azevedo Netto", "AZEVEDO NETTO, J. M. de. Manual de Hidráulica.")
IAPWS = Source(
    "IAPWS",
    "IAPWS (International Association for the Properties of Water and Steam). "
    "Propriedades da água.",
)

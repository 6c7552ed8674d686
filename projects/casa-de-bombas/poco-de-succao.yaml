# Um modelo: serve a qualquer projeto que lhe dê a vazão da bomba.
titulo: Poço de sucção
passos:
  - dado: Qb
    descricao: Vazão da bomba
    unidade: m³/h
  - dado: T = 10 min
    descricao: Menor tempo entre partidas
    fonte: valor usual
    minimo: 5 min
  - dado: h = 0,50 m
    descricao: Altura entre as boias
  - texto: O ciclo da bomba é mais curto quando a vazão que chega é metade de {Qb}.
  - formula: Vc = Qb * T / 4
    descricao: Volume de ciclo
    unidade: m³
  - formula: Dc = raiz(4 * Vc / (π * h))
    descricao: Diâmetro necessário
    unidade: m
  - adotar: D >= Dc
    descricao: Diâmetro do poço
    multiplo: 0,25 m

# Um memorial só de cálculos próprios. A obra e os dados são fictícios.
formato: 1
projeto:
  titulo: Casa de bombas (exemplo fictício)

calculos:
  recalque:
    titulo: Recalque e motor
    passos:
      - secao: Dados
      - dado: Q = 22 m³/h
        descricao: Vazão de recalque
      - dado: Hg = 18,40 m
        descricao: Altura geométrica
      - dado: C = 130
        descricao: Coeficiente de Hazen-Williams
      - dado: eta = 62 %
        descricao: Rendimento da bomba
        minimo: 40 %
        maximo: 85 %
      - dado: gama = 9,81 kN/m³
        descricao: Peso específico da água

      - secao: Perdas de carga
      - tabela: trechos
        descricao: Perda de carga em cada trecho
        linhas: trechos.csv
        colunas:
          - dado: L
            descricao: Comprimento equivalente
            unidade: m
            soma: Lt
          - dado: D
            descricao: Diâmetro interno
            unidade: mm
          - formula: V = 4 * Q / (π * D²)
            descricao: Velocidade
            unidade: m/s
            maior: Vmax
          - formula: hf = 10,643 * L * Q^1,85 / (C^1,85 * D^4,87)
            descricao: Perda de carga
            fonte: Hazen-Williams
            unidade: mca
            unidades: {L: m, Q: m³/s, D: m}
            soma: Hf
          - verificar: 0,6 m/s <= V <= 3 m/s
            id: velocidade
            descricao: Velocidade

      - secao: Motor
      - formula: Hmt = Hg + Hf
        descricao: Altura manométrica total
        unidade: mca
        resumo: sim
      - formula: P = gama * Q * Hmt / eta
        descricao: Potência no eixo
        unidade: cv
      - consultar: f
        descricao: Folga do motor
        conforme: P
        faixas:
          - {ate: 2 cv, valor: 50 %}
          - {ate: 5 cv, valor: 30 %}
          - {ate: 10 cv, valor: 20 %}
          - {valor: 15 %}
      - adotar: Pm >= P * (1 + f)
        descricao: Potência do motor
        opcoes: [2; 3; 4; 5; 7,5; 10]
        unidade: cv
        resumo: sim
      - texto: Adota-se um motor de {Pm}, ou {Pm em kW}, para recalcar {Q em L/s} ao longo de {Lt}.
      - condicao: A bomba deve ter rendimento de ao menos {eta} no ponto de operação.

  poco:
    modelo: poco-de-succao.yaml
    dados:
      Qb: recalque.Q
      h: 0,40 m

  extravasor:
    titulo: Canaleta do extravasor
    passos:
      - dado: b = 0,20 m
        descricao: Largura da canaleta
      - dado: I = 0,5 %
        descricao: Declividade
      - dado: n = 0,013
        descricao: Coeficiente de Manning
      - resolver: recalque.Q * n / raiz(I) = (b * y)^(5/3) / (b + 2 * y)^(2/3)
        descricao: Lâmina d'água
        fonte: Manning
        incognita: y
        de: 0,01 m
        ate: 1 m
        unidades: {recalque.Q: m³/s, b: m, y: m}
      - adotar: H >= y + 10 cm
        descricao: Altura da canaleta
        multiplo: 0,05 m
      - verificar: recalque.Q / (b * y) >= 0,5 m/s
        id: autolimpeza
        descricao: Velocidade de autolimpeza
        senao: atencao

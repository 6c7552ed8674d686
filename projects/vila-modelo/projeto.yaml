# Projeto fictício: o lugar, a população e o terreno foram inventados para servir de exemplo.
formato: 1

projeto:
  titulo: Sistema de Abastecimento de Água de Vila Modelo (exemplo fictício)
  localidade: Vila Modelo
  municipio: Município Fictício
  contratante: Prefeitura do Município Fictício
  data: 01/07/2026

populacao:
  inicial: 3200 hab
  metodo: geometrico
  taxa: 1,5 %
  horizontes: [10, 20]

demanda:
  per_capita: 150 L/hab.dia

adutoras:
  aab:
    agua: bruta
    tipo: recalque
    origem: Captação
    destino: ETA
    funcionamento: 16 h
    acrescimo: 5 %          # lavagem dos filtros
    nivel_montante: 410,50 m
    cota_jusante: 458,00 m
    altura_entrada: 4,00 m
    perfil: perfil-aab.csv
    trechos:
      - material: PVC DEFoFo
        comprimento: 4.612,50 m
        pecas:
          curva de 90°: 1
          curva de 45°: 2
          válvula de gaveta: 1
          saída: 1
    ancoragens:
      - {peca: curva de 90°, estaca: 15}
      - {peca: curva de 45°, estaca: 63}
      - {peca: curva de 45°, estaca: 152+8}
    blocos:
      solo: areia
      pressao_ensaio: 100 mca
    valvulas:
      diametro_ventosa: 50 mm
      diametro_descarga: 50 mm
    elevatoria:
      rendimento: 68 %
      modelo: Centrífuga fictícia de 3.500 rpm
      curva: bomba.csv
      rendimento_motor: 91 %
      nivel_maximo: 412,00 m
      cota_eixo: 412,60 m
      cota_crivo: 409,70 m
      succao:
        por_bomba: sim
        material: FoFo
        dn: 150
        classe: K9
        comprimento: 6 m
        pecas:
          crivo: 1
          válvula de pé: 1
          curva de 90°: 1
          redução excêntrica: 1
      barrilete:
        por_bomba: sim
        material: FoFo
        dn: 150
        classe: K9
        pecas:
          ampliação gradual: 1
          válvula de retenção: 1
          válvula de gaveta: 1
          curva de 90°: 2
          tê de passagem direta: 1
    transiente:
      evento: parada_instantanea
      protecoes:
        - tipo: hidropneumatico
          volume_ar: 200 L       # sem ele, o programa procura o menor que atende
          volume_total: 500 L

  aat:
    agua: tratada
    tipo: gravidade
    origem: ETA
    destino: Reservatório
    funcionamento: 16 h      # as horas em que a ETA recebe água
    nivel_montante: 458,50 m
    reservatorio: rap
    perfil: perfil-aat.csv   # só o terreno: o tubo fica sob o recobrimento
    trechos:
      - material: PVC
        comprimento: 1.480,00 m
        pecas:
          entrada normal: 1
          curva de 45°: 2
          válvula de gaveta: 1
          controlador de vazão: 1
          saída: 1
    ancoragens:
      - {peca: curva de 45°, estaca: 18}
      - {peca: curva de 45°, estaca: 52}
      - {peca: válvula de gaveta, estaca: 74}
    blocos:
      solo: areia
      pressao_ensaio: 100 mca
    valvulas:
      diametro_ventosa: 50 mm
      diametro_descarga: 50 mm

reservatorios:
  rap:
    tipo: apoiado
    fracao: 1/3
    volumes: [200 m³, 250 m³, 300 m³, 400 m³]
    cota_terreno: 424,00 m
    altura_util: 4,00 m

redes:
  rede:
    metodo: marcha
    material: PVC
    tomada:
      no: RAP
      reservatorio: rap     # os níveis vêm dele
    nos: nos.csv            # sem coordenadas, o diagrama sai em árvore
    trechos: trechos.csv

materiais:
  pontas: descarga

orcamento:
  precos: precos.csv
  bdi: 25 %
  bdi_materiais: 15 %
  referencia: valores fictícios, inventados para este exemplo

justificativas:
  aat.valvula_aberta: >-
    A adutora tem válvula controladora de vazão, regulada e lacrada na vazão de projeto, e não opera
    sem ela.
  rede.velocidade_minima: >-
    Os trechos lentos são ramais no diâmetro mínimo, ou trechos cuja vazão de projeto não cabe no
    diâmetro anterior. Cada ponta de rede recebe uma descarga.

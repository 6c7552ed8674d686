# Projeto de exemplo, com dados fictícios: troque-os pelos seus.
# Escreva os números como de costume, com vírgula decimal e com a unidade.
# Recue com espaços, nunca com tabulação. O que vem depois de # é comentário.
formato: 1

projeto:
  titulo: Sistema de Abastecimento de Água (exemplo fictício)
  # localidade:
  # municipio:
  # uf:
  # contratante:
  # data: 31/12/2026
  responsavel:              # o que ficar em branco vira uma linha para preencher à mão
    nome:
    titulo:
    crea:
    art:

populacao:
  inicial: 2000 hab         # ou «domicilios» e «habitantes_por_domicilio», ou «censos»
  metodo: geometrico        # ou aritmetico, logistico, informado
  taxa: 1,5 %
  horizontes: [10, 20]      # em anos

demanda:
  per_capita: 120 L/hab.dia
  k1: 1,2                   # dia de maior consumo
  k2: 1,5                   # hora de maior consumo

adutoras:
  aab:                      # o identificador da adutora; é você quem escolhe
    agua: bruta             # ou tratada
    tipo: recalque          # ou gravidade
    origem: Captação
    destino: ETA
    funcionamento: 18 h     # horas de bombeamento por dia
    acrescimo: 5 %          # água gasta no tratamento
    nivel_montante: 100,00 m
    cota_jusante: 118,00 m
    altura_entrada: 3,00 m
    # perfil: perfil.csv    # colunas estaca e cota_terreno, em CSV ou XLSX
    trechos:
      - material: PVC       # sem «dn» e «classe», o programa os escolhe
        comprimento: 1500 m
    elevatoria:
      id: eeab
      rendimento: 65 %
      succao:
        pecas:
          crivo: 1
          válvula de pé: 1
          curva de 90°: 1
      barrilete:
        pecas:
          válvula de retenção: 1
          válvula de gaveta: 1
          curva de 90°: 2

# Uma verificação em atenção pode ser justificada. «memorial check» mostra o identificador.
# justificativas:
#   aab.perfil: O caminhamento é plano.

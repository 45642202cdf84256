# yaml-language-server: $schema=../docs/scenario.schema.json
# Forslid and Herzing (2020), "Assessing the consequences of quarantines during a pandemic".
# On day `start` a share q of everyone goes into quarantine, and stays for `duration` days.
# Try: --set start=94 --set duration=30, or add `sweep: {start: {from: 60, to: 120, step: 5}}`.
version: 1
name: "Forslid and Herzing: a quarantine by start, length and extent"
parameters:
  N: 1000000
  beta: 0.2
  sigma: 1/3
  gamma: 1/14
  delta: 0.001/14
  q: 0.8
  start: 60
  duration: 60

model:
  # A trailing Q means in quarantine, where nobody catches the infection or passes it on.
  compartments: {S: N - N/10000, E: N/10000, I: 0, R: 0, SQ: 0, EQ: 0, IQ: 0, RQ: 0, D: 0}
  transitions:
    # Divided by the whole population, so a quarantine also thins the contacts of those who stay free.
    infection: S -> E @ beta * S * I / N
    onset: E -> I @ sigma * E
    recovery: I -> R @ gamma * I
    death: I -> D @ delta * I
    onset_q: EQ -> IQ @ sigma * EQ
    recovery_q: IQ -> RQ @ gamma * IQ
    death_q: IQ -> D @ delta * IQ
  events:
    - at: start
      move:
        - {from: S, to: SQ, share: q}
        - {from: E, to: EQ, share: q}
        - {from: I, to: IQ, share: q}
        - {from: R, to: RQ, share: q}
    - at: start + duration
      move:
        - {from: SQ, to: S, share: 1}
        - {from: EQ, to: E, share: 1}
        - {from: IQ, to: I, share: 1}
        - {from: RQ, to: R, share: 1}

observables:
  infectious: (I + IQ) / N
  recovered: (R + RQ) / N
  # Illness halves a person's output, and so does quarantine.
  output: (S + E + R + I / 2 + (SQ + EQ + RQ + IQ / 2) / 2) / N

outcomes:
  peak: peak(infectious)
  peak_day: peak_day(infectious)
  recovered: final(recovered)
  deaths: final(D)
  output: sum(output) # 366 with no epidemic
  output_change_pct: 100 * (sum(output) / sum(1) - 1)

variants:
  no_quarantine: {parameters: {q: 0}}
  quarantine: {}

simulation: {method: leap, days: 365, replicates: 500, seed: 1}

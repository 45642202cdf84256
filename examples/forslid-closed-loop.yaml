# yaml-language-server: $schema=../docs/scenario.schema.json
# The quarantine of forslid.yaml, started and ended by a policy that watches the epidemic.
# The policy moves a lever, and events that read the lever move the people.
version: 1
name: "Forslid and Herzing: a quarantine in closed loop"
parameters: {N: 1000000, beta: 0.2, sigma: 1/3, gamma: 1/14, delta: 0.001/14, q: 0.8, trigger: 0.05}

model:
  compartments: {S: N - N/10000, E: N/10000, I: 0, R: 0, SQ: 0, EQ: 0, IQ: 0, RQ: 0, D: 0}
  levers: {quarantine: 0} # the share that is sent into quarantine
  transitions:
    infection: S -> E @ beta * S * I / N
    onset: E -> I @ sigma * E
    recovery: I -> R @ gamma * I
    death: I -> D @ delta * I
    onset_q: EQ -> IQ @ sigma * EQ
    recovery_q: IQ -> RQ @ gamma * IQ
    death_q: IQ -> D @ delta * IQ
  events:
    - when: quarantine > 0
      move:
        - {from: S, to: SQ, share: quarantine}
        - {from: E, to: EQ, share: quarantine}
        - {from: I, to: IQ, share: quarantine}
        - {from: R, to: RQ, share: quarantine}
    - when: quarantine == 0
      move:
        - {from: SQ, to: S, share: 1}
        - {from: EQ, to: E, share: 1}
        - {from: IQ, to: I, share: 1}
        - {from: RQ, to: R, share: 1}

observables:
  infectious: (I + IQ) / N
  recovered: (R + RQ) / N
  output: (S + E + R + I / 2 + (SQ + EQ + RQ + IQ / 2) / 2) / N

policies:
  - {type: on_off, signal: infectious, on_above: trigger, off_below: trigger / 4, lever: quarantine, high: q}

outcomes:
  peak: peak(infectious)
  recovered: final(recovered)
  output_change_pct: 100 * (sum(output) / sum(1) - 1)
  days_in_quarantine: integral(quarantine > 0)

sweep: {trigger: [0.02, 0.05, 0.1]}

simulation: {method: leap, days: 365, replicates: 500, seed: 1}

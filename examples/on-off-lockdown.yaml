# yaml-language-server: $schema=../docs/scenario.schema.json
# When should a lockdown start? The SEIR model of Forslid and Herzing (2020) in a town of 100,000,
# with a policy that locks down when many are infectious and reopens when few are.
version: 1
name: On-off lockdown
parameters: {N: 100000, beta: 0.2, sigma: 1/3, gamma: 1/14, delta: 0.001/14, trigger: 500}

model:
  type: compartments
  compartments: {S: N - 100, E: 100, I: 0, R: 0, D: 0}
  levers: {lockdown: 0} # the share of contacts that is cut
  transitions: # each rate is in people per day
    infection: S -> E @ beta * (1 - lockdown) * S * I / N
    onset: E -> I @ sigma * E
    recovery: I -> R @ gamma * I
    death: I -> D @ delta * I

observables:
  cases: count(onset)
  # People in lockdown and people who are ill do half of their usual work.
  output: (1 - lockdown / 2) * (S + E + R + I / 2) / N

policies:
  - {type: on_off, signal: I, on_above: trigger, off_below: 100, lever: lockdown, low: 0, high: 0.8}

outcomes:
  deaths: final(D)
  peak_cases: peak(I)
  output_lost: 1 - mean(output)

variants:
  no_lockdown: {policies: []}
  early: {parameters: {trigger: 200}}
  late: {parameters: {trigger: 2000}}

simulation: {method: exact, days: 365, replicates: 1000, seed: 1}

# yaml-language-server: $schema=../docs/scenario.schema.json
# Which lockdown keeps a town's hospital afloat at the least cost, when the disease is only roughly known?
# docs/tutorials/choose-a-policy.md goes through it.
version: 1
name: Choose a policy
parameters:
  N: 20000
  beds: 40
  trigger: 200
  strength: 0.75
  # Drawn for each replicate, and the same in every variant.
  R0: {type: lognormal, mean: 2.5, sd: 0.3}
  hospital_share: {type: beta, alpha: 40, beta: 960}
  seeds: {type: uniform, min: 5, max: 30}

model:
  compartments: {S: N - seeds, E: seeds, I: 0, H: 0, R: 0, D: 0}
  levers: {lockdown: 0}
  transitions:
    infection: S -> E @ R0 / 7 * (1 - lockdown) * S * I / N
    onset: E -> I @ E / 3
    recovery: I -> R @ (1 - hospital_share) * I / 7
    admission: I -> H @ hospital_share * I / 7
    discharge: H -> R @ 0.85 * H / 10
    death: H -> D @ 0.15 * H / 10

policies:
  - {type: on_off, signal: I, on_above: trigger, off_below: trigger / 2, lever: lockdown, high: strength}

outcomes:
  deaths: final(D)
  lockdown_days: integral(lockdown > 0)
  overload: peak(H) > beds # a condition, so its mean is a probability

variants:
  nothing: {policies: []}
  early: {parameters: {trigger: 100}}
  late: {parameters: {trigger: 1000}}
  gentle: {parameters: {strength: 0.4}}
  tuned: {}

compare: {baseline: late, cost_map: [deaths, lockdown_days]}

simulation: {days: 365, replicates: 500, seed: 1}

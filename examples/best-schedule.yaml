# yaml-language-server: $schema=../docs/scenario.schema.json
# How much do feedback rules leave on the table? For each of five caps on the hospital peak, optimise finds the cheapest
# schedule of distancing. It knows the model exactly, so that frontier is about the best that any policy could do.
# The search has thousands of tiny trials, so `simulate` runs it much faster than `run`.
version: 1
name: Feedback policies against the best schedule
parameters: {N: 1000000, R0: 2.5, trigger: 1000}

model:
  compartments: {S: N - 500, E: 300, I: 200, H: 0, R: 0}
  levers: {distancing: 0}
  transitions:
    infection: S -> E @ R0 / 6 * (1 - distancing) * S * I / N
    onset: E -> I @ E / 4
    recovery: I -> R @ 0.97 * I / 6
    admission: I -> H @ 0.03 * I / 6
    discharge: H -> R @ H / 10

outcomes:
  peak_beds: peak(H)
  cost: integral(distancing^2) # strict measures cost more than in proportion

variants:
  best: {}
  on_off:
    policies: [{type: on_off, signal: H, lever: distancing, on_above: trigger, high: 0.7, min_on: 14}]
    sweep: {trigger: [600, 1200, 2000]}
  pid:
    policies: [{type: pid, signal: H, lever: distancing, target: trigger, kp: 0.3, kd: 6, ki: 0.005, max: 0.8}]
    sweep: {trigger: [1200, 2200]}

optimise:
  variant: best
  schedule: {distancing: {min: 0, max: 0.8, every: 14, until: 224}}
  minimise: cost
  subject_to: {peak_beds: {max: [1000, 1500, 2200, 3000, 4000]}}

simulation: {method: ode, days: 364, seed: 1}

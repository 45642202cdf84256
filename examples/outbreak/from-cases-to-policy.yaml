# yaml-language-server: $schema=../../docs/scenario.schema.json
# Six weeks into an outbreak, at what number of reported cases should a town lock down to keep within its beds?
# cases.csv is invented: it was simulated from this model with beta 0.36, first_cases 20 and size 15.
version: 1
name: From case counts to a choice of policy

parameters:
  N: 200000
  reported: 0.4
  beds: 200
  trigger: 100
  # Each distribution is a prior.
  beta: {type: uniform, min: 0.1, max: 1}
  first_cases: {type: log_uniform, min: 1, max: 500}
  size: {type: log_uniform, min: 1, max: 1000}

model:
  compartments: {S: N - 2 * first_cases, E: first_cases, I: first_cases, R: 0}
  levers: {lockdown: 0}
  transitions:
    infection: S -> E @ beta * (1 - lockdown) * S * I / N
    onset: E -> I @ E / 3
    recovery: I -> R @ I / 5

observables:
  in_hospital: 0.04 * I

signals:
  weekly_average: {of: count(onset), new: true, detected: reported, average: 7}

fit:
  data: {path: cases.csv}
  observations:
    cases:
      of: count(onset)
      new: true
      completeness: [0.8, 0.5]   # the last two days' reports are still coming in
      likelihood: {type: negative_binomial, mean: reported * x, size: size}

policies:
  - {type: on_off, signal: weekly_average, on_above: trigger, off_below: trigger / 2, lever: lockdown, high: 0.6, every: 7}

variants:
  no_lockdown: {policies: []}
  early: {parameters: {trigger: 100}}
  middle: {parameters: {trigger: 200}}
  late: {parameters: {trigger: 400}}

outcomes:
  overload: peak(in_hospital) > beds
  lockdown_days: integral(lockdown > 0)
  infected: final(R)

compare: {baseline: early, cost_map: [lockdown_days, overload]}

simulation: {method: binomial, step: 1, days: 240, replicates: 1000, seed: 1, start_date: 2026-03-01}

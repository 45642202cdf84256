# yaml-language-server: $schema=../docs/scenario.schema.json
# The best on-off thresholds for track-and-test.yaml, against policies A to F of Kolumbus and Nisan (2020):
# the least labour lost, with at most a 5% chance that more than 250 people are ever infected at once.
version: 1
name: The best on-off thresholds under track and test
parameters: {N: 100000, on: 20, reopen_at: 0.5, capacity: 250}

model:
  type: network
  population: N
  graph: {type: regular, degree: 10}
  contacts_per_day: 5
  transmission: 0.09
  latent: {type: fixed, mean: 6}
  infectious: {type: fixed, mean: 8}
  initial_infectious: 60
  imports: {every: 7}
  response: {type: track_and_test}
  levers: {lockdown: 0, test_capacity: N / 200}

policies:
  - {type: on_off, signal: known_active, on_above: on, off_below: reopen_at * on, lever: lockdown, high: 0.8}

outcomes:
  infected_pct: 100 * final(infected) / N
  labour_lost_pct: 100 * mean(labour_lost)
  overload: peak(active) > capacity

variants:
  A: {parameters: {on: 20, reopen_at: 0.5}}
  B: {parameters: {on: 50, reopen_at: 0.2}}
  C: {parameters: {on: 100, reopen_at: 0.1}}
  D: {parameters: {on: 200, reopen_at: 0.5}}
  E: {parameters: {on: 500, reopen_at: 0.2}}
  F: {parameters: {on: 1000, reopen_at: 0.1}}
  best: {}

optimise:
  variant: best
  parameters:
    on: {min: 10, max: 1000, step: 1, scale: log}
    reopen_at: {min: 0.1, max: 1, step: 0.01}
  minimise: labour_lost_pct
  subject_to: {overload: {max: 0.05}}
  replicates: 64
  generations: 10

compare: {baseline: best, cost_map: [infected_pct, labour_lost_pct]}

simulation: {days: 540, replicates: 500, seed: 1}

# yaml-language-server: $schema=../docs/scenario.schema.json
# Policy A of Kolumbus and Nisan (2020), "On the effectiveness of tracking and testing in SEIR models".
# The contacts of each known case are tested, and the positives are traced in turn. A lockdown starts when
# more than 20 cases are known and ends when fewer than 10 are.
# The paper leaves the degree, the contact rate, the first cases and the test's window open; these fit its results.
version: 1
name: Track and test with an on-off lockdown
parameters: {N: 100000, on: 0.0002, off: 0.0001, low: 0, high: 0.8}

model:
  type: network
  population: N
  graph: {type: regular, degree: 10}
  contacts_per_day: 5
  transmission: 0.09 # the chance per contact; 5 contacts a day for 8 days give R0 = 3.6
  latent: {type: fixed, mean: 6}
  infectious: {type: fixed, mean: 8}
  symptomatic_share: 0.5
  initial_infectious: 60
  imports: {every: 7}
  response: {type: track_and_test, window: 10}
  quarantine: {days: 14, until_recovered: false}
  tests: {sensitivity: 1, specificity: 1, delay: 0, positive_after_recovery: 5}
  levers:
    lockdown: low # the share of contacts that is cut
    test_capacity: N / 200 # tests a day; contacts beyond that are quarantined untested

policies:
  - {type: on_off, signal: known_active / N, on_above: on, off_below: off, lever: lockdown, low: low, high: high}

outcomes:
  infected_pct: 100 * final(infected) / N
  labour_lost_pct: 100 * mean(labour_lost)
  peak_active_pct: 100 * peak(active) / N
  tests: sum(tests) # each daily row holds one night's tests

simulation: {days: 540, replicates: 1000, seed: 1}

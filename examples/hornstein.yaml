# yaml-language-server: $schema=../docs/scenario.schema.json
# Hornstein (2021), "Quarantine, contact tracing, and testing: implications of an augmented SEIR model",
# for a million people and a constant transmission rate. Policy moves from its baseline to the levers over 40 days.
version: 1
name: "Hornstein: quarantine, tracing and random testing"
parameters:
  N: 1000000
  alpha: 0.6 # transmission rate
  sigma: 0.6 # how infectious someone without symptoms is, relative to someone with them
  # What is observed.
  days_to_infectious: 3
  days_to_symptoms: 6
  days_infectious: 8
  never_symptomatic: 0.4
  fatality: 0.01 # per infection
  # The rates that follow from it.
  phi: 1 / days_to_infectious
  k: 1 / (days_to_symptoms - days_to_infectious)
  gamma_A: never_symptomatic * k
  beta: k - gamma_A
  m: beta / (k * days_infectious - 1)
  delta: fatality * m / (1 - never_symptomatic)
  gamma_S: m - delta
  # The printed tracing coefficients count the chance of symptoms twice. Set corrected to 1 to count it once.
  corrected: 0
  c_E: sigma / (k + phi) * if(corrected, 1, beta / k)
  c_A: c_E * phi / (2 * k)
  # Policy and prices, in dollars.
  baseline_quarantine: 0.5
  ramp_start: 2020-03-19
  value_of_life: 24.15e6
  quarantine_pay: 4400
  test_price: 100

model:
  # I_A is infectious without symptoms, and I_S with them. A trailing T means identified by tracing or a test.
  compartments: {S: N - 100, E: 100, I_A: 0, E_T: 0, I_AT: 0, I_S: 0, R: 0, D: 0}
  levers:
    quarantine: baseline_quarantine # the share of a known case's contacts that quarantine prevents
    tracing: 0 # the share of infected contacts that are found
    testing: 0 # the share of the population that is tested each day
  tables:
    ramp: {type: linear, points: [[ramp_start, 0], [ramp_start + 40, 1]]}
  helpers:
    leak: 1 - baseline_quarantine - (quarantine - baseline_quarantine) * ramp
    positive_tests: testing * ramp * N * I_A / (S + E + I_A)
    traced: tracing * ramp * alpha * S / N * (beta * I_A + positive_tests)
  transitions:
    infection: S -> E @ alpha * S / N * (sigma * I_A + leak * (sigma * I_AT + I_S))
    infectious: E -> I_A @ phi * E
    infectious_T: E_T -> I_AT @ phi * E_T
    onset: I_A -> I_S @ beta * I_A
    onset_T: I_AT -> I_S @ beta * I_AT
    recovery_A: I_A -> R @ gamma_A * I_A
    recovery_AT: I_AT -> R @ gamma_A * I_AT
    recovery_S: I_S -> R @ gamma_S * I_S
    death: I_S -> D @ delta * I_S
    # This rate does not fall with E. The transition simply stops while E is empty.
    identify_E: E -> E_T @ c_E * traced
    identify_A: I_A -> I_AT @ c_A * traced + positive_tests

observables:
  symptomatic_cases: count(onset) + count(onset_T)
  identified: count(identify_E) + count(identify_A)
  daily_tests: testing * ramp * N

outcomes:
  deaths: final(D)
  infected: N - final(S)
  peak_symptomatic: peak(I_S)
  tests: sum(daily_tests) - (at(daily_tests, 0) + final(daily_tests)) / 2
  # In millions of dollars. A policy's benefit is the baseline's cost_of_deaths less its own.
  cost_of_deaths: deaths * value_of_life / 1e6
  cost_of_policy: (quarantine_pay * final(quarantine) * final(symptomatic_cases + identified) + test_price * tests) / 1e6

variants:
  baseline: {}
  quarantine: {model: {levers: {quarantine: 0.7}}}
  tracing: {model: {levers: {quarantine: 0.7, tracing: 1}}}
  tracing_corrected: {parameters: {corrected: 1}, model: {levers: {quarantine: 0.7, tracing: 1}}}
  tracing_and_tests: {model: {levers: {quarantine: 0.7, tracing: 0.5, testing: 0.1}}}

simulation: {method: leap, start_date: 2020-02-01, days: 2020-12-31, replicates: 200, seed: 1}

# yaml-language-server: $schema=../docs/scenario.schema.json
# Predictive control against on-off, PID and target_r. Each must keep prevalence under a cap with the least distancing,
# from the same late and noisy reports, and none knows R0. Each is tuned so that about a tenth of epidemics pass the cap.
# With wrong: 1, distancing does less and reports come later than they did in that tuning. The figures are made up.
version: 1
name: Predictive control against simple rules
parameters:
  N: 100000
  R0: {type: uniform, min: 1.6, max: 2.2}
  cap: 2000
  wrong: 0
  effect: 1 - 0.15 * wrong
  lag: 5 + 3 * wrong
  # The tuned settings: of the predictive policy, on_off, pid and target_r.
  risk: 0.05
  on: 47.5
  high: 0.52
  goal: 164
  base: 0.77
  kp: 0.415
  ki: 0.0057
  kd: 0.6
  target: 1.05
  min_cases: 26
  window: 8

model:
  compartments: {S: N - 100, E: 40, I: 60, R: 0}
  levers: {distancing: 0}
  transitions:
    infection: S -> E @ R0 / 5 * (1 - effect * distancing) * S * I / N
    onset: E -> I @ E / 3
    recovery: I -> R @ I / 5

signals:
  cases: {of: count(onset), new: true, detected: 0.4, delay: {mean: lag, sd: 2}, counts: {type: negative_binomial, size: 20}}
  weekly: {of: cases, average: 7}

outcomes:
  distancing_days: integral(distancing)
  over_cap: peak(I) > cap
  peak: peak(I)

variants:
  predictive:
    policies:
      - type: predictive
        every: 7
        horizon: 42
        levers: {distancing: {max: 0.8}}
        minimise: distancing_days + final(S) / 800 # with what the susceptible will still cost after the horizon
        subject_to: [peak(I) <= cap]
        risk: risk
        believes: {parameters: {effect: 1}}
        observations:
          cases:
            of: count(onset)
            new: true
            delay: {mean: 5, sd: 2}
            likelihood: {type: negative_binomial, mean: 0.4 * x, size: 20}
  on_off:
    policies: [{type: on_off, every: 7, signal: weekly, lever: distancing, on_above: on, high: high}]
  pid:
    model: {levers: {distancing: base}}
    policies: [{type: pid, update_every: 7, signal: weekly, lever: distancing, target: goal, kp: kp, ki: ki, kd: kd, max: 0.8}]
  target_r:
    policies:
      - {type: target_r, update_every: 7, signal: cases, lever: distancing, generation_time: {mean: 8, sd: 5.8}, lag: 8,
         target: target, min_cases: min_cases, window: window, max: 0.8}

sweep: {wrong: [0, 1]}

simulation: {method: binomial, step: 0.5, days: 400, replicates: 400, seed: 1}

# Weekly deaths from COVID-19 in the United States, from 7 March to 26 December 2020. The last four weeks are held back.
parameters:
  N: 330e6
  fatality: 0.007
  R0: {type: uniform, min: 1.5, max: 5}
  R_after: {type: uniform, min: 0.5, max: 2}
  first_cases: {type: log_uniform, min: 100, max: 1e6}
model:
  compartments: {S: N - 2 * first_cases, E: first_cases, I: first_cases, dying: 0, D: 0}
  stages: {dying: 2}
  processes:
    drift: {type: random_walk, sd: 0.04, every: 7}
  transitions:
    infection: S -> E @ R_now / 5 * I
    onset: E -> I @ E / 3
    recovery: I -> @ (1 - fatality) * I / 5
    decline: I -> dying @ fatality * I / 5
    death: dying -> D @ dying / 12
observables:
  R_now: if(t < 2020-03-19, R0, R_after) * exp(drift) * S / N
fit:
  data: {path: data.csv}
  backtest: 28
  draws: 200
  observations:
    deaths: {of: D, new: true, cumulative: true, likelihood: {type: negative_binomial, size: 30}}
simulation: {method: binomial, step: 1, days: 315, seed: 1, start_date: 2020-02-15}

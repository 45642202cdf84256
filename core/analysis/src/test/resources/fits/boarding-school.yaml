# Influenza in 1978, with the model and the priors of Grinsztajn, Semenova, Margossian and Riou (2021).
parameters:
  beta: {type: normal, mean: 2, sd: 1, min: 0}
  gamma: {type: normal, mean: 0.4, sd: 0.5, min: 0}
  phi: {type: exponential, mean: 0.2}
model:
  compartments: {S: 762, I: 1, R: 0}
  transitions: {infection: S -> I @ beta * S * I / 763, recovery: I -> R @ gamma * I}
fit:
  data: {path: fitting/flu1978_outbreaks.csv}
  observations: {in_bed: {of: I, likelihood: {type: negative_binomial, size: 1 / phi}}}
simulation: {method: ode, days: 14, seed: 1, start_date: 1978-01-21}

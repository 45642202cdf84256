# yaml-language-server: $schema=../docs/scenario.schema.json
# Which response is safest while R0 and the fatality are unsure, and which of them is worth a study? The report gives each
# variant's regret, and the value of learning each parameter. The variant `cautious` is tuned for the worst tenth of cases.
version: 1
name: A choice under uncertain parameters
parameters:
  N: 100000
  R0: {type: lognormal, mean: 2, sd: 0.4}
  fatality: {type: lognormal, mean: 0.006, sd: 0.004}
  latent: {type: uniform, min: 3, max: 5}
  strength: 0

model:
  compartments: {S: N - 50, E: 0, I: 50, R: 0}
  levers: {distancing: strength}
  transitions:
    infection: S -> E @ R0 / 6 * (1 - distancing) * S * I / N
    onset: E -> I @ E / latent
    recovery: I -> R @ I / 6

outcomes:
  deaths: fatality * final(count(infection))
  loss: deaths + 4 * integral(distancing^2) # in deaths; a day of full lockdown counts as 4

variants:
  none: {}
  mild: {parameters: {strength: 0.25}}
  strict: {parameters: {strength: 0.5}}
  cautious: {}

compare: {regret: [loss]}
optimise: {variant: cautious, parameters: {strength: {min: 0, max: 0.9}}, minimise: loss, tail_mean: 0.1}

simulation: {method: binomial, step: 1, days: 240, replicates: 2000, seed: 1}

# yaml-language-server: $schema=../docs/scenario.schema.json
# A policy estimates R from reported cases and sets distancing to hold it at 1, while the seasons change
# transmission and a more contagious strain takes over. The later the reports come, the worse it does.
version: 1
name: Holding R at a target with late reports
parameters: {N: 10000000, R0: 2, latent: 3, infectious: 5, target: 1, delay: 2}

model:
  compartments: {S: N - 8000, E: 3000, I: 5000, R: 0}
  levers: {distancing: 0.5}
  tables:
    strain: {type: linear, points: [[150, 1], [210, 1.4]]}
  helpers:
    unchecked_R: R0 * strain * (1 + 0.15 * sin(2 * pi * t / 365)) * S / N
  transitions:
    infection: S -> E @ unchecked_R * (1 - distancing) * I / infectious
    onset: E -> I @ E / latent
    recovery: I -> R @ I / infectious

observables:
  true_R: unchecked_R * (1 - distancing)

signals:
  # Half of the day's new cases are found. The policy sees nothing else.
  reported: {of: count(onset), new: true, detected: 0.5, delay: delay}

policies:
  - type: target_r
    signal: reported
    lever: distancing
    target: target
    generation_time: {mean: latent + infectious, sd: sqrt(latent^2 + infectious^2)}
    lag: latent + delay # days from an infection to its report

outcomes:
  worst_miss_pct: 100 * peak((t >= 60) * abs(true_R / target - 1)) # once the estimate has settled
  infected: final(count(infection))
  mean_distancing: mean(distancing)

sweep: {delay: [2, 7, 14, 21]}

simulation: {method: leap, days: 365, replicates: 100, seed: 1}

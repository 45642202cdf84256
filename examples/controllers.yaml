# yaml-language-server: $schema=../docs/scenario.schema.json
# Five controllers on one epidemic, all but the first watching the same late and noisy reports.
version: 1
name: Five ways to set distancing
parameters: {N: 1000000, R0: 2.5, latent: 3, infectious: 5, delay: 5, goal: 10}

model:
  compartments: {S: N - 200, E: 100, I: 100, R: 0}
  levers: {distancing: 0}
  transitions:
    infection: S -> E @ R0 / infectious * (1 - distancing) * S * I / N
    onset: E -> I @ E / latent
    recovery: I -> R @ I / infectious
    import: S -> E @ 2

signals:
  incidence: # reported cases a day per 100,000 people
    of: count(onset)
    new: true
    detected: 0.5
    delay: {mean: delay, sd: delay / 2}
    weekdays: [1.2, 1.2, 1.1, 1.1, 1.1, 0.7, 0.6]
    noise: 0.1
    average: 7
    per_100k_of: N

outcomes:
  infected: final(count(infection))
  peak: peak(I)
  distancing_days: integral(distancing)

variants:
  planned:
    policies: [{type: schedule, lever: distancing, points: [[20, 0.7], [120, 0.55]]}]
  on_off:
    policies:
      - {type: on_off, signal: incidence, lever: distancing, on_above: goal, off_below: goal / 2, high: 0.8, delay: 2, min_on: 14}
  tiers:
    policies:
      - type: tiers
        signal: incidence
        lever: distancing
        min_on: 14
        levels:
          - {on_above: goal / 4, off_below: goal / 8, value: 0.45}
          - {on_above: goal, off_below: goal / 2, value: 0.65}
          - {on_above: goal * 2, off_below: goal, value: 0.8}
  pid: # mostly derivative, some proportional, no integral
    model: {levers: {distancing: 0.55}}
    policies: [{type: pid, signal: incidence, lever: distancing, target: goal, kp: 0.08, kd: 2, max: 0.9}]
  rule: # tighten a little each week that cases are above the goal and rising, and ease when they are low
    policies:
      - type: rule
        every: 7
        memory:
          level: {next: "max(0, min(0.9, level + if(incidence > goal and incidence > last, 0.3, -0.05 * (incidence < goal))))"}
          last: {next: incidence}
        set: {distancing: level}

simulation: {method: leap, days: 365, replicates: 200, seed: 1}

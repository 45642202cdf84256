version: 1
name: A stored run
strata: {age: [young, old]}
parameters: {beta: 0.5, trigger: 2, share: {type: file, path: draws.csv}}
model:
  compartments: {S.age: 95, I.age: 5, V.age: 0}
  levers: {lockdown.age: 0}
  processes: {drift: {type: random_walk, sd: 0.1}}
  transitions:
    infection: S.age -> I.age @ beta * exp(drift) * (1 - lockdown.age) * S.age * I / 200
    recovery: I.age -> @ share * I.age
  daily_caps: {doses: 3}
  events: [{at: 1, every: 1, move: [{from: S.age, to: V.age, cap: doses}]}]
signals: {cases.age: {of: count(infection.age), new: true, counts: poisson}}
policies: [{type: on_off, signal: cases.age, on_above: trigger, lever: lockdown.age, high: 0.5}]
outcomes: {infected: final(count(infection)), many: peak(I) > 20}
variants: {usual: {}, solved: {}}
solve: {variant: solved, parameter: beta, min: 0, max: 2, outcome: infected, target: 40}
compare: {baseline: usual}
outputs: {trajectories: 1, series: [S, I.age, lockdown.age]}
simulation: {method: binomial, step: 0.5, days: 4, replicates: 12, seed: 1, start_date: 2020-03-01}

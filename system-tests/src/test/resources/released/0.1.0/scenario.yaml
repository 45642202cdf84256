version: 1
name: A stored run
strata: {age: [young, old]}
parameters: {beta: 0.5, trigger: 12, share: {type: file, path: draws.csv}}
model:
  compartments: {S.age: 95, I.age: 5}
  levers: {lockdown: 0}
  transitions:
    infection: S.age -> I.age @ beta * (1 - lockdown) * S.age * I / 200
    recovery: I.age -> @ share * I.age
policies: [{type: on_off, signal: I, on_above: trigger, lever: lockdown, high: 0.5}]
outcomes: {infected: 200 - final(S), many: peak(I) > 20}
variants: {usual: {}, solved: {}}
solve: {variant: solved, parameter: beta, min: 0, max: 2, outcome: infected, target: 40}
compare: {baseline: usual}
outputs: {trajectories: 1}
simulation: {days: 4, replicates: 12, seed: 1, start_date: 2020-03-01}

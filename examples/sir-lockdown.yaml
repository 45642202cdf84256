# yaml-language-server: $schema=../docs/scenario.schema.json
# The scenario of the README: an SIR epidemic, and a lockdown that starts and ends with the number of infectious people.
version: 1
name: SIR with a lockdown
parameters: {N: 100000, beta: 0.3, gamma: 1/7, trigger: 1000}
model:
  compartments: {S: N - 50, I: 50, R: 0}
  levers: {lockdown: 0} # what a policy may change: here, the share of contacts that is cut
  transitions:
    infection: S -> I @ beta * (1 - lockdown) * S * I / N
    recovery: I -> R @ gamma * I
policies: # lock down when I passes the trigger, and reopen when it falls below 200
  - {type: on_off, signal: I, on_above: trigger, off_below: 200, lever: lockdown, high: 0.7}
outcomes: {peak_cases: peak(I), infected: N - final(S), lockdown_days: integral(lockdown > 0)}
variants: {early: {}, late: {parameters: {trigger: 5000}}, no_lockdown: {policies: []}}
simulation: {days: 365, replicates: 1000, seed: 1}

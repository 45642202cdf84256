# yaml-language-server: $schema=../docs/scenario.schema.json
# A lockdown that a program of your own decides, week by week. Try
# clients/python/examples/on_off.py, or learn.py for reinforcement learning; docs/reference/python.md explains both.
version: 1
name: An external controller
parameters: {N: 10000, beds: 300}

model:
  compartments: {S: N - 20, E: 20, I: 0, R: 0}
  levers: {lockdown: 0}
  transitions:
    infection: S -> E @ 0.35 * (1 - lockdown) * S * I / N
    onset: E -> I @ E / 3
    recovery: I -> R @ I / 7

observables:
  # Lockdown has a cost, and so has each patient beyond the hospital's beds.
  welfare: -lockdown - max(0, I - beds) / beds

policies:
  - type: external
    controller: lockdown
    every: 7
    signals: {infectious: I, susceptible: S}
    levers: {lockdown: {min: 0, max: 0.8}}
    memory: 1
    settings: {on_above: 150, off_below: 80}

outcomes:
  infected: final(R)
  peak: peak(I)
  welfare: sum(welfare)

simulation: {days: 210, replicates: 256, seed: 1}

# yaml-language-server: $schema=../docs/scenario.schema.json
# Four regions joined by travel, with an epidemic that starts in the city. Should each region lock down
# on its own cases, or the whole country on the total? The figures are made up.
version: 1
name: Local against nationwide lockdown
strata:
  region: [city, town, coast, hills]

parameters:
  N.region: [100000, 40000, 40000, 20000]
  people: total(region, N.region)
  beta.region: [0.35, 0.28, 0.22, 0.18]
  seeds.region: [30, 0, 0, 0]
  travel: 0.005 # the share of people who set out each day
  threshold: 0.002 # the share of people infectious that starts a lockdown

model:
  compartments: {S.region: N.region - seeds.region, E.region: seeds.region, I.region: 0, R.region: 0}
  levers: {lockdown.region: 0}
  helpers:
    # Travellers choose where to go by its size, so the regions keep theirs.
    way.region.region2: travel * N.region2 / people
  transitions:
    infection: S.region -> E.region @ beta.region * (1 - lockdown.region) * S.region * I.region / N.region
    onset: E.region -> I.region @ E.region / 3
    recovery: I.region -> R.region @ I.region / 7
    # Only the infected are moved. The others would move as much each way, and change little.
    move_E: E.region -> E.region2 @ way.region.region2 * E.region
    move_I: I.region -> I.region2 @ way.region.region2 * I.region

observables:
  locked: total(region, N.region * (lockdown.region > 0)) / people

# An entry that uses an index stands for one policy in each region.
policies:
  - type: on_off
    signal: I.region / N.region
    on_above: threshold
    off_below: threshold / 4
    lever: lockdown.region
    high: 0.8

outcomes:
  infected_pct: 100 * final(count(infection)) / people
  lockdown_days: integral(locked) # of the average person

variants:
  local: {}
  nationwide:
    policies:
      - {type: on_off, signal: I / people, on_above: threshold, off_below: threshold / 4, lever: lockdown.region, high: 0.8}

compare: {baseline: nationwide}

simulation: {days: 365, replicates: 200, seed: 1}

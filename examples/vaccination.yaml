# yaml-language-server: $schema=../docs/scenario.schema.json
# Six regions and three ages, with local lockdowns on hospital load and a fixed number of vaccine doses a day.
# Should the doses go first to the old, who are most at risk, or to the adults, who spread most? The figures are made up.
version: 1
name: Whom to vaccinate first
strata:
  age: [child, adult, old]
  region: [capital, port, plains, lakes, uplands, islands]

parameters:
  people.region: [4000000, 1500000, 1200000, 800000, 400000, 100000]
  everyone: total(region, people.region)
  share.age: [0.2, 0.6, 0.2]
  N.age.region: round(share.age * people.region)
  seeds.region: [100, 20, 0, 0, 0, 0] # in each age group
  contacts.age.age2: [[7, 5, 0.6], [1.7, 9, 1.2], [0.6, 3.6, 2.5]] # a day, of the row's age with the column's
  transmission: 0.03
  admitted.age: [0.002, 0.015, 0.12]
  away: 0.03 # the share of contacts made with people from anywhere in the country
  rank.age: [1, 2, 3] # the highest is vaccinated first

model:
  compartments:
    S.age.region: N.age.region - seeds.region
    E.age.region: seeds.region
    I.age.region: 0
    H.age.region: 0
    R.age.region: 0
    V.age.region: 0
  levers: {lockdown.region: 0}
  processes:
    drift: {type: random_walk, sd: 0.01, every: 7} # transmission changes in ways that nobody foresees
  helpers:
    met.age.region: (1 - away) * I.age.region / N.age.region + away * I.age / (share.age * everyone)
    force.age.region: transmission * exp(drift) * (1 - lockdown.region) * total(age2, contacts.age.age2 * met.age2.region)
  transitions:
    infection: S.age.region -> E.age.region @ force.age.region * S.age.region
    onset: E.age.region -> I.age.region @ E.age.region / 3
    admission: I.age.region -> H.age.region @ admitted.age * I.age.region / 5
    recovery: I.age.region -> R.age.region @ (1 - admitted.age) * I.age.region / 5
    discharge: H.age.region -> R.age.region @ H.age.region / 10
  daily_caps: {doses: 30000}
  events:
    - {at: 30, every: 1, move: [{from: S.age.region, to: V.age.region, cap: doses, priority: rank.age}]}

observables:
  locked: total(region, people.region * (lockdown.region > 0)) / everyone

policies:
  - {type: on_off, signal: H.region / people.region, on_above: 0.0002, off_below: 0.0001, lever: lockdown.region, high: 0.6}

outcomes:
  admissions: final(count(admission))
  lockdown_days: integral(locked) # of the average person

variants:
  old_first: {}
  adults_first: {parameters: {rank.age: [1, 3, 2]}}

compare: {baseline: old_first}

outputs: {series: [I, H, V, locked, H.region, V.age, lockdown.region]}

simulation: {method: binomial, step: 0.5, start_date: 2021-01-01, days: 300, replicates: 200, seed: 1}

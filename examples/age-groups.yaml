# yaml-language-server: $schema=../docs/scenario.schema.json
# Three age groups that mix by a contact matrix. Which contacts are best cut?
# The figures are made up. To read a matrix from a file, write C.age.age2: {path: contacts.csv}.
version: 1
name: Closing schools or shielding the old
strata:
  age: [child, adult, old]

parameters:
  N.age: [20000, 60000, 20000]
  C.age.age2: # daily contacts of someone in the row's group with people in the column's
    - [10, 6, 1]
    - [2, 9, 1]
    - [1, 3, 3]
  fatality.age: {child: 0.00002, adult: 0.002, old: 0.05}
  transmission: 0.03
  cut.age: 0 # the share of a group's contacts that is given up

model:
  compartments: {S.age: N.age - 10, E.age: 0, I.age: 10, R.age: 0, D.age: 0}
  helpers:
    met.age: (1 - cut.age) * I.age / N.age
    force.age: transmission * (1 - cut.age) * total(age2, C.age.age2 * met.age2)
  transitions: # one for each group
    infection: S.age -> E.age @ force.age * S.age
    onset: E.age -> I.age @ E.age / 3
    recovery: I.age -> R.age @ (1 - fatality.age) * I.age / 6
    death: I.age -> D.age @ fatality.age * I.age / 6

outcomes:
  deaths: final(D) # with no index, a compartment is the total
  infected_pct.age: 100 * (1 - final(S.age) / N.age)

variants:
  nothing: {}
  close_schools: {parameters: {cut.child: 0.6}}
  shield_the_old: {parameters: {cut.old: 0.6}}

compare: {baseline: nothing}

simulation: {days: 365, replicates: 200, seed: 1}

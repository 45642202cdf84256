# He, Ionides and King (2010), at their estimates. Day 0 is a week before the first report, and day 2 is 1 January 1950.
parameters:
  year: 365.25
  R0: 56.8
  mu: 0.02 / year
  sigma: 28.9 / year
  gamma: 30.4 / year
  alpha: 0.976
  iota: 2.9
  rho: 0.488
  psi: 0.116
  cohort: 0.557
  amplitude: 0.554
  share_of_people: 3391732 / (0.0297 + 5.17e-5 + 5.14e-5 + 0.97)
model:
  compartments: {S: round(0.0297 * share_of_people), E: round(5.17e-5 * share_of_people), I: round(5.14e-5 * share_of_people)}
  tables:
    people: {type: linear, path: fitting/london_covariates.csv, column: pop, time: time, time_unit: year, time_zero: 1950 - 2 / year}
    births: {type: linear, path: fitting/london_covariates.csv, column: birthrate, time: time, time_unit: year, time_zero: 1950 - 2 / year}
  processes:
    noise: {type: gamma_noise, sd: 0.0878 * sqrt(year)}
  helpers:
    day: mod(t - 2, year)
    in_term: (day >= 7 and day <= 100) or (day >= 115 and day <= 199) or (day >= 252 and day <= 300) or (day >= 308 and day <= 356)
    season: if(in_term, 1 + amplitude * 0.2411 / 0.7589, 1 - amplitude)
  transitions:
    birth: -> S @ births * ((1 - cohort) / year + cohort * (abs(day - 251 / 365 * year) < 0.5))
    infection: S -> E @ R0 * (gamma + mu) * season * (I + iota)^alpha / people * noise * S
    onset: E -> I @ sigma * E
    recovery: I -> @ gamma * I
    death_of_S: S -> @ mu * S
    death_of_E: E -> @ mu * E
    death_of_I: I -> @ mu * I
fit:
  data: {path: fitting/london_measles_1950_63.csv, time: date}
  observations:
    cases:
      of: count(recovery)
      new: true
      likelihood: {type: rounded_normal, mean: rho * x, sd: sqrt(rho * x * (1 - rho + psi^2 * rho * x))}
simulation: {method: binomial, step: 1, days: 5110, seed: 1, start_date: 1949-12-30}

# yaml-language-server: $schema=../docs/scenario.schema.json
# A town of households, schools and workplaces. When admissions to hospital rise, should it close its schools,
# vaccinate the old first, or both? All figures are invented.
version: 1
name: Close schools and vaccinate by age
parameters: {N: 50000, beds: 100, alarm: 1.5}

model:
  type: network
  population: N
  groups:
    child: {share: 0.2, susceptibility: 0.7, symptomatic_share: 0.3, hospital_share: 0.002, fatality: 0.01}
    adult: {share: 0.6, hospital_share: 0.02, fatality: 0.05}
    old: {share: 0.2, symptomatic_share: 0.7, hospital_share: 0.15, fatality: 0.25}
  layers:
    home:
      graph: {type: households, sizes: [0.28, 0.35, 0.15, 0.13, 0.09], heads: [adult, old]}
      contacts_per_day: 3
      transmission: 0.05
      kept_in_quarantine: 1
    school:
      who: [child]
      graph: {type: clusters, size: 25}
      contacts_per_day: 20
      transmission: 0.04
      activity: (1 - schools_closed) * (mod(t, 7) < 5)
    work:
      who: [adult]
      graph: {type: clusters, sizes: {4: 0.6, 12: 0.3, 50: 0.1}}
      contacts_per_day: 8
      transmission: 0.02
      activity: mod(t, 7) < 5
    other:
      graph: {type: mixing, degree: 12, matrix: [[3, 3, 0.6], [1, 4, 1], [0.6, 3, 2]]}
      transmission: 0.025
  levers: {schools_closed: 0, doses: 0}
  latent: {type: gamma, mean: 3, shape: 4}
  infectious: {type: gamma, mean: 6, shape: 4}
  symptomatic_share: 0.5
  dispersion: 0.5
  initial_infectious: 40
  response: {type: quarantine}
  quarantine: {days: 7, compliance: 0.6}
  hospital:
    delay: {type: gamma, mean: 5, shape: 4}
    stay: {type: gamma, mean: 9, shape: 2}
  vaccination: {doses: doses, priority: [old, adult], uptake: 0.85, delay: 10, against_infection: 0.6, against_severe: 0.75}

signals:
  admissions: {of: admitted, new: true, average: 7}

variants:
  nothing: {}
  close_schools:
    policies: [{type: on_off, signal: admissions, on_above: alarm, off_below: alarm / 3, lever: schools_closed, high: 1}]
  vaccinate:
    policies: [{type: on_off, signal: admissions, on_above: alarm, off_below: 0, lever: doses, high: N / 100}]
  both:
    policies:
      - {type: on_off, signal: admissions, on_above: alarm, off_below: alarm / 3, lever: schools_closed, high: 1}
      - {type: on_off, signal: admissions, on_above: alarm, off_below: 0, lever: doses, high: N / 100}

outcomes:
  deaths: final(dead)
  most_beds: peak(in_hospital)
  overload: peak(in_hospital) > beds
  school_days_lost: integral(schools_closed * (mod(t, 7) < 5))
  infected_pct: 100 * final(infected) / N

compare: {baseline: nothing, cost_map: [school_days_lost, deaths]}

simulation: {days: 240, replicates: 100, seed: 1}

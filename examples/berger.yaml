# yaml-language-server: $schema=../docs/scenario.schema.json
# Berger, Herkenhoff and Mongey (2020), "An SEIR infectious disease model with testing and conditional
# quarantine", for the United States. Testing lets a quarantine spare people who are known to be healthy.
version: 1
name: "Berger, Herkenhoff and Mongey: testing and conditional quarantine"
parameters:
  N: 340000000
  delta: 1/6 # onset of symptoms
  omega_R: 1/14 # recovery
  omega_D: omega_R / 99 # death: 1% of cases
  beta: 2.5 / (1 / delta + 1 / (omega_R + omega_D)) # R0 = 2.5
  kappa: 0.5 # meetings in quarantine, relative to outside
  eta: 0.2 # the share of people with symptoms who need a hospital
  policy_day: 17 # two weeks after the hundredth reported case
  vaccine_day: 503
  vaccine_rate: 0.014
  steps: 14 # the paper's steps per day, by which it turns a daily share into a hazard

model:
  # S is not infected, A infected without symptoms, I ill, R immune, D dead.
  # u is of unknown status, n known negative, p known positive. A trailing Q means in quarantine.
  compartments:
    {Su: N - 301, Sn: 0, Au: 300, Ap: 0, I: 1, R: 0, SuQ: 0, SnQ: 0, AuQ: 0, ApQ: 0, IQ: 0, RQ: 0, D: 0}
  # Daily shares as the paper prints them; its "1" is 0.999. These values are the common quarantine.
  levers:
    testing: 0
    confine_unknown: 0.01
    confine_negative: 0
    confine_positive: 0.999
    confine_recovered: 0
    release_unknown: 0
    release_negative: 0
    release_positive: 0
    release_recovered: 0.999
  helpers:
    free: Su + Sn + Au + Ap + I + R
    confined: SuQ + SnQ + AuQ + ApQ + IQ + RQ
    alpha: beta * (Au + Ap + I + kappa * (AuQ + ApQ + IQ)) / (free + kappa * confined)
    on: steps * (t >= policy_day)
    tau: on * ((1 + testing)^(1 / steps) - 1)
    xi_u: on * ((1 + confine_unknown)^(1 / steps) - 1)
    xi_n: on * ((1 + confine_negative)^(1 / steps) - 1)
    xi_p: on * ((1 + confine_positive)^(1 / steps) - 1)
    xi_r: on * ((1 + confine_recovered)^(1 / steps) - 1)
    r_u: on * ((1 + release_unknown)^(1 / steps) - 1)
    r_n: on * ((1 + release_negative)^(1 / steps) - 1)
    r_p: on * ((1 + release_positive)^(1 / steps) - 1)
    r_r: on * ((1 + release_recovered)^(1 / steps) - 1)
    v: vaccine_rate * (t >= vaccine_day)
  transitions:
    infect_Su: Su -> Au @ alpha * Su
    infect_Sn: Sn -> Ap @ alpha * Sn
    infect_SuQ: SuQ -> AuQ @ kappa * alpha * SuQ
    infect_SnQ: SnQ -> ApQ @ kappa * alpha * SnQ
    test_Su: Su -> Sn @ tau * Su
    test_SuQ: SuQ -> SnQ @ tau * SuQ
    test_Au: Au -> Ap @ tau * Au
    test_AuQ: AuQ -> ApQ @ tau * AuQ
    onset_Au: Au -> I @ delta * Au
    onset_Ap: Ap -> I @ delta * Ap
    onset_AuQ: AuQ -> IQ @ delta * AuQ
    onset_ApQ: ApQ -> IQ @ delta * ApQ
    recover_I: I -> R @ omega_R * I
    recover_IQ: IQ -> RQ @ omega_R * IQ
    die_I: I -> D @ omega_D * I
    die_IQ: IQ -> D @ omega_D * IQ
    confine_Su: Su -> SuQ @ xi_u * Su
    confine_Au: Au -> AuQ @ xi_u * Au
    confine_Sn: Sn -> SnQ @ xi_n * Sn
    confine_Ap: Ap -> ApQ @ xi_p * Ap
    confine_I: I -> IQ @ xi_p * I
    confine_R: R -> RQ @ xi_r * R
    release_SuQ: SuQ -> Su @ r_u * SuQ
    release_AuQ: AuQ -> Au @ r_u * AuQ
    release_SnQ: SnQ -> Sn @ r_n * SnQ
    release_ApQ: ApQ -> Ap @ r_p * ApQ
    release_IQ: IQ -> I @ r_p * IQ
    release_RQ: RQ -> R @ r_r * RQ
    vaccinate_Su: Su -> R @ v * Su
    vaccinate_SuQ: SuQ -> R @ v * SuQ
    vaccinate_Sn: Sn -> R @ v * Sn
    vaccinate_SnQ: SnQ -> R @ v * SnQ

observables:
  symptomatic: I + IQ
  hospital_load: eta * symptomatic
  # As in the paper, this leaves out known negatives who are infected later.
  reported_cases: count(test_Au) + count(test_AuQ) + count(onset_Au) + count(onset_AuQ)
  tests: count(test_Su) + count(test_SuQ) + count(test_Au) + count(test_AuQ)
  # The ill do no work, and people in quarantine do half.
  output: (free - I + (confined - IQ) / 2) / N
  # Meetings between free people, relative to a society with no virus.
  well_being: free / N * free / (free + kappa * confined)

outcomes:
  deaths: final(D)
  peak_symptomatic: peak(symptomatic)
  peak_day: peak_day(symptomatic)
  reported_cases: final(reported_cases)
  tests: final(tests)
  output: mean(output)
  well_being: mean(well_being)

variants:
  baseline: {model: {levers: {confine_unknown: 0, confine_positive: 0}}}
  common: {}
  testing: {model: {levers: {testing: 0.005, confine_negative: 0.2 * 0.01}}}
  # A quarantine that cuts meetings further, and a version with testing that needs less of it.
  strong_common: {parameters: {kappa: 0.3}}
  strong_testing: {parameters: {kappa: 0.3}, model: {levers: {testing: 0.005, confine_unknown: 0.3 * 0.01}}}

simulation: {method: leap, days: 600, replicates: 100, seed: 1}

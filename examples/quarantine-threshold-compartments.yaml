# yaml-language-server: $schema=../docs/scenario.schema.json
# The policies of quarantine-threshold.yaml in a compartment model. Each contact's risk is gamma-distributed with
# shape 2, so the share of contacts above the threshold, and their share of the infections, are tails of gamma laws.
version: 1
name: A quarantine threshold in a compartment model
parameters:
  N: 10000000
  prevalence: 0.005
  contacts: 20 # a day
  mean_risk: 0.02
  latent: 3
  infectious: 7
  quarantine_days: 10
  reached: 0.4 # the share of contacts whose risk is assessed
  fixed_threshold: 0
  protection: 0 # what the policy assumes; in this model it is 1
  idle_threshold: 1 # while there is no distancing

model:
  # A trailing Q means in quarantine. Infected people stay there until they recover.
  compartments:
    S: N - floor(N * prevalence) - floor(N * prevalence * latent / infectious)
    E: floor(N * prevalence * latent / infectious)
    I: floor(N * prevalence)
    R: 0
    SQ: 0
    EQ: 0
    IQ: 0
    RQ: 0
  levers: {distancing: 0.45, quarantine_threshold: fixed_threshold}
  helpers:
    z: 2 * quarantine_threshold / mean_risk
    contacts_above: reached * exp(-z) * (1 + z)
    infections_above: reached * exp(-z) * (1 + z + z^2 / 2) # weighting by risk adds 1 to the shape
    meetings: contacts * (1 - distancing) * I / N # with infectious people, per free person and day
  transitions:
    infection: S -> E @ meetings * S * mean_risk * (1 - infections_above)
    infection_q: S -> EQ @ meetings * S * mean_risk * infections_above
    confine_S: S -> SQ @ meetings * S * max(0, contacts_above - mean_risk * infections_above)
    confine_R: R -> RQ @ meetings * R * contacts_above
    release_S: SQ -> S @ SQ / quarantine_days
    release_R: RQ -> R @ RQ / quarantine_days
    onset: E -> I @ E / latent
    onset_q: EQ -> IQ @ EQ / latent
    recovery: I -> R @ I / infectious
    recovery_q: IQ -> R @ IQ / infectious

observables:
  quarantined: SQ + EQ + IQ + RQ
  isolation: (quarantined + distancing * (N - quarantined)) / N
  true_R: contacts * (1 - distancing) * mean_risk * (1 - infections_above) * infectious * S / N

signals:
  reported: {of: count(onset) + count(onset_q), new: true, detected: 0.5}
  survey: {of: E + I, noise: 0.2, average: 7}

policies:
  - &hold_r
    type: target_r
    signal: reported
    lever: distancing
    generation_time: {mean: latent + infectious, sd: sqrt(latent^2 + infectious^2)}
    lag: latent
  - type: risk_threshold
    lever: quarantine_threshold
    infectious: survey
    quarantined: quarantined
    population: N
    distancing: distancing
    protection: protection
    otherwise: idle_threshold

outcomes:
  isolation_days: integral(isolation) # per person: distancing and quarantine together
  quarantine_days_infected: integral(EQ + IQ)
  quarantine_days_uninfected: integral(SQ + RQ)
  infected_pct: 100 * final(count(infection) + count(infection_q)) / N

variants:
  adaptive: {}
  protecting: {parameters: {protection: 1, idle_threshold: 0}}
  every_contact: {policies: [*hold_r]}
  high_risk_only: {policies: [*hold_r], parameters: {fixed_threshold: 0.1}}

simulation: {method: leap, days: 180, replicates: 100, seed: 1}

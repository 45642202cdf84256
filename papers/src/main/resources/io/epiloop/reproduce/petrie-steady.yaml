# A patch on quarantine-threshold-compartments that gives it the assumptions of Petrie and Masel's static model.
parameters:
  infected: 0.01 # the share of people, in quarantine or not
  prevalence: infected * (1 - reached) * infectious / (latent + infectious)
model:
  helpers:
    # Without protection, free people keep their number of contacts, and have them with each other.
    exposure: contacts * I / N * (1 - quarantined / N)^(protection - 1)
    meetings: exposure * (1 - distancing)
  # Nobody becomes immune, so there is a steady state.
  transitions: {recovery: I -> S @ I / infectious, recovery_q: IQ -> S @ IQ / infectious}
observables: {true_R: null}
signals: null
policies:
  # The distancing that keeps the caseload steady, and so R at 1: the paper's equation 3.
  - &steady
    {type: rule, set: {distancing: 1 - N * infected / (latent + infectious) / (exposure * S * mean_risk)}}
  - {type: risk_threshold, lever: quarantine_threshold, infectious: E + I, quarantined: quarantined, population: N, protection: protection}
outcomes:
  isolation_days: 180 * final(isolation)
  threshold: final(quarantine_threshold)
  free_prevalence: final((E + I) / (N - quarantined))
variants:
  protecting: null
  every_contact: null
  high_risk_only: null
  fixed: {policies: [*steady], sweep: {fixed_threshold: {from: 0, to: 0.012, step: 0.0005}}}
simulation: {method: ode, days: 200, replicates: 1}

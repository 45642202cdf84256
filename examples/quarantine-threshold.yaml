# yaml-language-server: $schema=../docs/scenario.schema.json
# Two policies at once, after Petrie and Masel (2021). One sets the lockdown that holds R at 1. The other sets the
# risk above which a traced contact is quarantined: the lower the prevalence, the lower the threshold. Their formula
# leaves out that quarantine also protects the uninfected; the variant `protecting` counts that.
version: 1
name: A quarantine threshold that follows prevalence
parameters: {N: 100000, prevalence: 0.005, fixed_threshold: 0, protection: 0, idle_threshold: 1}

model:
  type: network
  population: N
  graph: {type: random, degree: 40}
  contacts_per_day: 12
  transmission: 0.025
  # Contacts differ in risk, and half are outdoors, at a fifteenth of the risk.
  risk: {shape: 2, outdoor_share: 0.5, outdoor_factor: 1/15}
  latent: {type: gamma, mean: 4, shape: 4}
  infectious: {type: gamma, mean: 8, shape: 4}
  symptomatic_share: 0.5
  initial_infectious: floor(N * prevalence)
  response: {type: track_and_quarantine, window: 7, found: 0.6}
  quarantine: {days: 14}
  levers: {lockdown: 0.3, quarantine_threshold: fixed_threshold}

signals:
  reported: {of: confirmed, new: true}
  # A weekly mean of noisy surveys of people who are infected and not in quarantine.
  survey: {of: active - quarantined_infected, noise: 0.2, average: 7}

policies:
  - &hold_r
    {type: target_r, signal: reported, lever: lockdown, generation_time: {mean: 8, sd: 4}, lag: 8, window: 14, update_every: 7}
  - type: risk_threshold
    every: 7
    lever: quarantine_threshold
    infectious: survey
    quarantined: quarantined
    population: N
    distancing: lockdown
    protection: protection
    otherwise: idle_threshold # while there is no lockdown

outcomes:
  isolation_days: integral(labour_lost) # per person: distancing and quarantine together
  quarantine_days_infected: integral(quarantined_infected)
  quarantine_days_uninfected: integral(quarantined_uninfected)
  infected_pct: 100 * final(infected) / N

variants:
  adaptive: {}
  protecting: {parameters: {protection: 1, idle_threshold: 0}}
  every_contact: {policies: [*hold_r]}
  high_risk_only: {policies: [*hold_r], parameters: {fixed_threshold: 0.1}}

simulation: {days: 180, replicates: 100, seed: 1}

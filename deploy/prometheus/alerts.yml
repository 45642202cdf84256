# Every instance of scenario-service reports the gauges of the whole cluster, so the rules take their maximum.
groups:
  - name: epiloop
    rules:
      # Most other rules read its metrics, and would stay silent without them.
      - alert: ScenarioServiceDown
        expr: absent(epiloop_runs_workers)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Prometheus gets no metrics from scenario-service.

      - alert: RunStalled
        expr: max by (run) (epiloop_runs_progress) == max by (run) (epiloop_runs_progress offset 15m)
        labels: {severity: warning}
        annotations:
          summary: "Run {{ $labels.run }} has made no progress for 15 minutes."

      # Requests and heartbeats travel through Kafka, so the three rules after this one blame nobody while it is down.
      - alert: KafkaUnreachable
        expr: max(epiloop_runs_waiting{reason="kafka"}) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Runs have waited 2 minutes for Kafka.

      - alert: ControllerSilent
        expr: |
          (
            sum(rate(epiloop_worker_requests_repeated_total{controller="built_in"}[2m])) > 0
            or max(epiloop_runs_waiting{reason="policy_controller"}) > 0
          )
          unless sum(rate(epiloop_controller_decisions_total[2m])) > 0
          unless max(epiloop_runs_waiting{reason="kafka"}) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Workers are asking for decisions, and no policy-controller answers.

      - alert: ExternalControllerSilent
        expr: |
          max(epiloop_runs_waiting{reason="external_controller"}) > 0
          unless max(epiloop_runs_waiting{reason="kafka"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Runs have waited 5 minutes for a controller that a user runs. Their status names it.

      - alert: NoWorkers
        expr: |
          max(epiloop_runs_waiting{reason="worker"}) > 0
          unless max(epiloop_runs_waiting{reason="kafka"}) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Runs have waited 5 minutes for a worker that can compute them. Their status says why.

      # One large submission is above the earlier backlog for 10 minutes only, so it does not fire.
      - alert: BacklogGrowing
        expr: |
          max(epiloop_runs_backlog_seconds) / (max(epiloop_runs_worker_threads) > 0) > 15 * 60
          and max(epiloop_runs_backlog_seconds) > max(epiloop_runs_backlog_seconds offset 10m)
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: For 30 minutes, work has arrived faster than the workers finish it.

      - alert: WorkersLost
        expr: sum(increase(epiloop_runs_workers_lost_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A worker died or lost touch while it held batches, in the last 15 minutes.

      # A consumer's own records-lag would not do: it stays 0 while the consumer is paused, and is missing once it is gone.
      - alert: LagGrowing
        expr: max by (topic) (epiloop_runs_lag_seconds) > 60
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The consumers of {{ $labels.topic }} are falling behind."

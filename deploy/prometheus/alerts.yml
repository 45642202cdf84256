groups:
  - name: epiloop
    rules:
      - alert: RunStalled
        expr: max by (run) (epiloop_runs_progress) == max by (run) (epiloop_runs_progress offset 15m)
        labels: {severity: warning}
        annotations:
          summary: "Run {{ $labels.run }} has stored no batch for 15 minutes."

      - alert: ControllerSilent
        expr: |
          sum(rate(epiloop_worker_requests_repeated_total[2m])) > 0
          unless sum(rate(epiloop_controller_decisions_total[2m])) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Workers are asking for decisions, and no policy-controller answers.

      # Batches are left out, because a queue of them is how work waits for a worker.
      - alert: LagGrowing
        expr: |
          max by (topic) (kafka_consumer_fetch_manager_records_lag{topic!~"epiloop.batches"}) > 50
          and max by (topic) (deriv(kafka_consumer_fetch_manager_records_lag[10m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The consumers of {{ $labels.topic }} are falling behind."

rule_files: [alerts.yml]

tests:
  - name: only the run that stands still is stalled
    interval: 1m
    input_series:
      - {series: 'epiloop_runs_progress{run="stuck"}', values: 0+0.01x5 0.05x30}
      - {series: 'epiloop_runs_progress{run="slow"}', values: 0+0.001x36}
      - {series: 'epiloop_runs_progress{run="ended"}', values: 0.5x10 stale}
    alert_rule_test:
      - {eval_time: 18m, alertname: RunStalled}
      - eval_time: 25m
        alertname: RunStalled
        exp_alerts:
          - exp_labels: {run: stuck, severity: warning}
            exp_annotations: {summary: Run stuck has stored no batch for 15 minutes.}

  - name: a controller is silent when it is gone and workers ask again, not when it is idle or slow
    interval: 1m
    input_series:
      - {series: epiloop_worker_requests_repeated_total, values: 0x9 1+2x20}
      - {series: epiloop_controller_decisions_total, values: 0x9 1+100x9 stale}
    alert_rule_test:
      - {eval_time: 8m, alertname: ControllerSilent}
      - {eval_time: 17m, alertname: ControllerSilent}
      - eval_time: 26m
        alertname: ControllerSilent
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "Workers are asking for decisions, and no policy-controller answers."}

  - name: lag alerts when it grows, but not when it shrinks or is the queue of batches
    interval: 1m
    input_series:
      - {series: 'kafka_consumer_fetch_manager_records_lag{topic="epiloop.results"}', values: 0+20x30}
      - {series: 'kafka_consumer_fetch_manager_records_lag{topic="epiloop.progress"}', values: 900-20x30}
      - {series: 'kafka_consumer_fetch_manager_records_lag{topic="epiloop.batches"}', values: 0+20x30}
    alert_rule_test:
      - {eval_time: 8m, alertname: LagGrowing}
      - eval_time: 20m
        alertname: LagGrowing
        exp_alerts:
          - exp_labels: {topic: epiloop.results, severity: warning}
            exp_annotations: {summary: The consumers of epiloop.results are falling behind.}

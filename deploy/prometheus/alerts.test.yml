rule_files: [alerts.yml]

tests:
  - name: scenario-service is down when its metrics stay away, not when it restarts
    interval: 1m
    input_series:
      - {series: epiloop_runs_workers, values: 0x4 stale 2x4 stale}
    alert_rule_test:
      - {eval_time: 4m, alertname: ScenarioServiceDown}
      - {eval_time: 5m, alertname: ScenarioServiceDown}
      - eval_time: 14m
        alertname: ScenarioServiceDown
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: Prometheus gets no metrics from scenario-service.}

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
            exp_annotations: {summary: Run stuck has made no progress for 15 minutes.}

  - name: policy-controller is silent when it is gone and workers ask again, not when it is idle or slow
    interval: 1m
    input_series:
      - {series: 'epiloop_worker_requests_repeated_total{controller="built_in"}', values: 0x9 1+2x20}
      - {series: epiloop_controller_decisions_total, values: 0x9 1+100x9 stale}
      - {series: 'epiloop_runs_waiting{reason="kafka"}', values: 0x30}
    alert_rule_test:
      - {eval_time: 8m, alertname: ControllerSilent}
      - {eval_time: 17m, alertname: ControllerSilent}
      - eval_time: 26m
        alertname: ControllerSilent
        exp_alerts: &controller-silent
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "Workers are asking for decisions, and no policy-controller answers."}
      - {eval_time: 26m, alertname: ExternalControllerSilent}

  - name: policy-controller is silent when runs wait for it, though no worker asks again
    interval: 1m
    input_series:
      - {series: 'epiloop_runs_waiting{reason="policy_controller"}', values: 0x4 3x10}
    alert_rule_test:
      - {eval_time: 4m, alertname: ControllerSilent}
      - {eval_time: 8m, alertname: ControllerSilent, exp_alerts: *controller-silent}

  - name: an absent external controller is not blamed on an idle policy-controller
    interval: 1m
    input_series:
      - {series: 'epiloop_worker_requests_repeated_total{controller="external"}', values: 0+8x20}
      - {series: 'epiloop_worker_requests_repeated_total{controller="built_in"}', values: 0x20}
      - {series: epiloop_controller_decisions_total, values: 500x20}
      - {series: 'epiloop_runs_waiting{reason="external_controller"}', values: 1x20}
      - {series: 'epiloop_runs_waiting{reason="policy_controller"}', values: 0x20}
    alert_rule_test:
      - {eval_time: 10m, alertname: ControllerSilent}
      - {eval_time: 3m, alertname: ExternalControllerSilent}
      - eval_time: 10m
        alertname: ExternalControllerSilent
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: Runs have waited 5 minutes for a controller that a user runs. Their status names it.}

  - name: an outage of Kafka is blamed on neither controllers nor workers
    interval: 1m
    input_series:
      - {series: 'epiloop_runs_waiting{reason="kafka"}', values: 2x20}
      - {series: 'epiloop_runs_waiting{reason="worker"}', values: 1x20}
      - {series: 'epiloop_runs_waiting{reason="external_controller"}', values: 1x20}
      - {series: 'epiloop_worker_requests_repeated_total{controller="built_in"}', values: 0+8x20}
    alert_rule_test:
      - {eval_time: 10m, alertname: ControllerSilent}
      - {eval_time: 10m, alertname: ExternalControllerSilent}
      - {eval_time: 10m, alertname: NoWorkers}
      - {eval_time: 1m, alertname: KafkaUnreachable}
      - eval_time: 3m
        alertname: KafkaUnreachable
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: Runs have waited 2 minutes for Kafka.}

  - name: workers are missing when runs keep waiting for one, not while one starts or all are full
    interval: 1m
    input_series:
      - {series: 'epiloop_runs_waiting{reason="worker"}', values: 1x3 0x10 1x10}
      - {series: 'epiloop_runs_waiting{reason="room"}', values: 0x3 5x10 0x10}
    alert_rule_test:
      - {eval_time: 3m, alertname: NoWorkers}
      - {eval_time: 13m, alertname: NoWorkers}
      - eval_time: 22m
        alertname: NoWorkers
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: Runs have waited 5 minutes for a worker that can compute them. Their status says why.}

  - name: a backlog alerts once it is long for the workers and keeps growing
    interval: 1m
    input_series:
      # Four threads need 15 minutes for it from minute 36.
      - {series: epiloop_runs_backlog_seconds, values: 0+100x80}
      - {series: epiloop_runs_worker_threads, values: 4x80}
    alert_rule_test:
      - {eval_time: 60m, alertname: BacklogGrowing}
      - eval_time: 70m
        alertname: BacklogGrowing
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "For 30 minutes, work has arrived faster than the workers finish it."}

  - name: one large run that the workers wear down is no growing backlog
    interval: 1m
    input_series:
      - {series: epiloop_runs_backlog_seconds, values: 0x14 100000-240x65}
      - {series: epiloop_runs_worker_threads, values: 4x80}
    alert_rule_test:
      - {eval_time: 20m, alertname: BacklogGrowing}
      - {eval_time: 50m, alertname: BacklogGrowing}

  - name: a lost worker alerts for 15 minutes, and a restart of scenario-service does not
    interval: 1m
    input_series:
      - {series: epiloop_runs_workers_lost_total, values: 0x9 1x19 0x10}
    alert_rule_test:
      - {eval_time: 9m, alertname: WorkersLost}
      - eval_time: 11m
        alertname: WorkersLost
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "A worker died or lost touch while it held batches, in the last 15 minutes."}
      - {eval_time: 27m, alertname: WorkersLost}
      - {eval_time: 33m, alertname: WorkersLost}

  - name: lag alerts for a paused consumer, but not for one that keeps up or catches up
    interval: 1m
    input_series:
      - {series: 'kafka_consumer_fetch_manager_records_lag{topic="epiloop.results"}', values: 0x30}
      - {series: 'epiloop_runs_lag_seconds{topic="epiloop.results"}', values: 0+60x30}
      - {series: 'epiloop_runs_lag_seconds{topic="epiloop.runs"}', values: 0+60x4 0x25}
      - {series: 'epiloop_runs_lag_seconds{topic="epiloop.progress"}', values: 2x30}
    alert_rule_test:
      - {eval_time: 4m, alertname: LagGrowing}
      - eval_time: 8m
        alertname: LagGrowing
        exp_alerts:
          - exp_labels: {topic: epiloop.results, severity: warning}
            exp_annotations: {summary: The consumers of epiloop.results are falling behind.}

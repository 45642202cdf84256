global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: epiloop
    metrics_path: /q/metrics
    authorization: {credentials_file: /tmp/epiloop-token}
    # Compose answers a service's name with the address of each of its containers.
    dns_sd_configs:
      - names: [scenario-service, metrics-service, policy-controller, sim-worker]
        type: A
        port: 8080
        refresh_interval: 10s
    relabel_configs:
      - {source_labels: [__meta_dns_name], target_label: service}

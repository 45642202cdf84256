apiVersion: 1
providers:
  - name: epiloop
    folder: epiloop
    type: file
    options: {path: /etc/grafana/dashboards}

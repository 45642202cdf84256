apiVersion: 1
datasources:
  - name: Prometheus
    uid: epiloop-prometheus
    type: prometheus
    access: proxy
    url: http://prometheus:9090
    jsonData: {timeInterval: 5s}
  - name: Results
    uid: epiloop-results
    type: grafana-postgresql-datasource
    url: postgres:5432
    user: epiloop_reader
    secureJsonData:
      password: $EPILOOP_READER_PASSWORD
    jsonData: {database: epiloop, sslmode: disable, postgresVersion: 1500}

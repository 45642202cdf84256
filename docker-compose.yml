# epiloop with Prometheus and Grafana on one machine. docs/operations/deployment.md says how to make the secrets in .env.
x-service: &service
  restart: unless-stopped
  stop_grace_period: 20s
  healthcheck:
    test: [CMD, curl, --fail, --silent, "http://localhost:8080/q/health/ready"]
    interval: 10s
    retries: 6
    start_period: 60s
  depends_on:
    kafka: {condition: service_healthy}
    postgres: {condition: service_healthy}

x-settings: &settings
  EPILOOP_HOST: 0.0.0.0
  EPILOOP_PORT: "8080"
  EPILOOP_TOKEN: ${EPILOOP_TOKEN:?set it in .env}
  EPILOOP_KAFKA: kafka:9092
  # The JVM would size its thread pools for the whole machine, whatever its limit of memory.
  JAVA_TOOL_OPTIONS: -XX:ActiveProcessorCount=2

x-database: &database
  EPILOOP_DATABASE: jdbc:postgresql://postgres:5432/epiloop
  EPILOOP_DATABASE_USER: epiloop
  EPILOOP_DATABASE_PASSWORD: ${EPILOOP_DATABASE_PASSWORD:?set it in .env}

services:
  kafka:
    image: apache/kafka:4.1.0
    restart: unless-stopped
    mem_limit: 2g
    ports: ["127.0.0.1:9094:9094"]
    environment:
      KAFKA_HEAP_OPTS: -Xmx1g
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      # HOST is for external controllers. A client goes on to the address that its listener advertises.
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093,HOST://:9094
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092,HOST://127.0.0.1:9094
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,HOST:PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      # This is a second JVM in the container, which would inherit the broker's heap.
      test: [CMD-SHELL, "KAFKA_HEAP_OPTS=-Xmx128m /opt/kafka/bin/kafka-broker-api-versions.sh --bootstrap-server localhost:9092"]
      interval: 15s
      timeout: 15s
      retries: 10

  postgres:
    image: postgres:17.5
    restart: unless-stopped
    environment:
      POSTGRES_DB: epiloop
      POSTGRES_USER: epiloop
      POSTGRES_PASSWORD: ${EPILOOP_DATABASE_PASSWORD:?set it in .env}
      EPILOOP_READER_PASSWORD: ${EPILOOP_READER_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
      - ./deploy/postgres/reader.sql:/docker-entrypoint-initdb.d/reader.sql:ro
    healthcheck:
      # Over TCP, which the server does not listen on while it is still being set up.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=epiloop]
      interval: 5s
      retries: 12

  scenario-service:
    <<: *service
    build: {context: ., dockerfile: deploy/Dockerfile, args: {SERVICE: scenario-service}}
    image: epiloop/scenario-service:0.2.0
    mem_limit: 1g
    environment:
      <<: [*settings, *database]
      EPILOOP_PUBLIC_KAFKA: 127.0.0.1:9094

  metrics-service:
    <<: *service
    build: {context: ., dockerfile: deploy/Dockerfile, args: {SERVICE: metrics-service}}
    image: epiloop/metrics-service:0.2.0
    mem_limit: 2g
    environment:
      <<: [*settings, *database]

  policy-controller:
    <<: *service
    build: {context: ., dockerfile: deploy/Dockerfile, args: {SERVICE: policy-controller}}
    image: epiloop/policy-controller:0.2.0
    mem_limit: 1g
    environment:
      <<: *settings

  sim-worker:
    <<: *service
    build: {context: ., dockerfile: deploy/Dockerfile, args: {SERVICE: sim-worker}}
    image: epiloop/sim-worker:0.2.0
    mem_limit: ${WORKER_MEMORY:-4g}
    environment:
      <<: *settings
      # -1 leaves the worker all the cores of the machine.
      JAVA_TOOL_OPTIONS: -XX:ActiveProcessorCount=${WORKER_CORES:--1}
      EPILOOP_SCENARIO_SERVICE: http://scenario-service:8080

  gateway:
    image: nginxinc/nginx-unprivileged:1.28.0-alpine
    restart: unless-stopped
    ports: ["127.0.0.1:8080:8080"]
    command: [nginx, -p, /tmp, -c, /etc/epiloop/nginx.conf]
    volumes:
      - ./deploy/gateway/nginx.conf:/etc/epiloop/nginx.conf:ro
      - ./deploy/gateway/compose.conf:/etc/epiloop/addresses.conf:ro
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8080/gateway/health"]
      interval: 10s
      retries: 6
    depends_on:
      scenario-service: {condition: service_healthy}
      metrics-service: {condition: service_healthy}

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    # Prometheus takes a token only from a file.
    entrypoint: [/bin/sh, -ec]
    command:
      - |
        (umask 077; printenv EPILOOP_TOKEN > /tmp/epiloop-token)
        exec prometheus --config.file=/etc/prometheus/prometheus.yml --storage.tsdb.path=/prometheus
    environment:
      EPILOOP_TOKEN: ${EPILOOP_TOKEN:?set it in .env}
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./deploy/prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9090/-/ready"]
      interval: 10s
      retries: 6

  grafana:
    image: grafana/grafana:11.6.1
    restart: unless-stopped
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_ADMIN_PASSWORD:?set it in .env}
      EPILOOP_READER_PASSWORD: ${EPILOOP_READER_PASSWORD:?set it in .env}
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./deploy/grafana/provisioning:/etc/grafana/provisioning:ro
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]
      interval: 10s
      retries: 6
    depends_on:
      prometheus: {condition: service_healthy}
      postgres: {condition: service_healthy}

volumes:
  kafka:
  postgres:
  prometheus:
  grafana:

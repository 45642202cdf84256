# Kafka, PostgreSQL, KEDA and the secret are yours to provide; see docs/operations/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: epiloop
resources:
  - scenario-service.yaml
  - metrics-service.yaml
  - policy-controller.yaml
  - sim-worker.yaml
  - scaling.yaml
  - gateway.yaml
  - ../gateway
images:
  - {name: epiloop/scenario-service, newTag: 0.2.0}
  - {name: epiloop/metrics-service, newTag: 0.2.0}
  - {name: epiloop/policy-controller, newTag: 0.2.0}
  - {name: epiloop/sim-worker, newTag: 0.2.0}
configMapGenerator:
  - name: epiloop-settings
    literals:
      - EPILOOP_HOST=0.0.0.0
      - EPILOOP_KAFKA=kafka.epiloop.svc:9092
      - EPILOOP_DATABASE=jdbc:postgresql://postgres:5432/epiloop
      - EPILOOP_DATABASE_USER=epiloop
      - EPILOOP_SCENARIO_SERVICE=http://scenario-service:8080

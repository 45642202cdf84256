# scenario-service forecasts how many worker threads the backlog can use. Kafka's lag would not do: it counts records, not work.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {name: sim-worker}
spec:
  scaleTargetRef: {name: sim-worker}
  minReplicaCount: 1
  maxReplicaCount: 100 # what you are willing to pay for
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        # Kubernetes may stop a busy worker and keep an idle one, and the busy one's batches then start again. So wait for
        # long batches to end, and shrink in one step: small steps could interrupt the same batch each time.
        scaleDown:
          stabilizationWindowSeconds: 900
          policies: [{type: Percent, value: 100, periodSeconds: 15}]
  triggers:
    - type: metrics-api
      metricType: AverageValue
      metadata:
        # KEDA asks from a namespace of its own.
        url: http://scenario-service.epiloop.svc:8080/api/v1/runs/backlog
        valueLocation: backlog_threads
        targetValue: "2" # the threads of one worker, which is its limit of cores
        authMode: bearer
      authenticationRef: {name: epiloop-token}
---
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata: {name: epiloop-token}
spec:
  secretTargetRef:
    - {parameter: token, name: epiloop, key: token}

# A batch counts as lag until its results are safe, so this is the work that is waiting or under way.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: {name: sim-worker}
spec:
  scaleTargetRef: {name: sim-worker}
  minReplicaCount: 1
  maxReplicaCount: 12 # the partitions of the topic
  triggers:
    - type: kafka
      metadata:
        bootstrapServers: kafka.epiloop.svc:9092
        consumerGroup: epiloop.sim-worker
        topic: epiloop.batches
        lagThreshold: "4" # below the six batches that a run has in flight for each worker of two cores, so a busy run adds workers
        offsetResetPolicy: earliest

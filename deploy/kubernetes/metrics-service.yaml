apiVersion: apps/v1
kind: Deployment
metadata: {name: metrics-service}
spec:
  replicas: 1
  selector: {matchLabels: {app: metrics-service}}
  template:
    metadata:
      labels: {app: metrics-service}
      annotations: {prometheus.io/scrape: "true", prometheus.io/path: /q/metrics, prometheus.io/port: "8080"}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: metrics-service
          image: epiloop/metrics-service
          ports: [{name: http, containerPort: 8080}]
          envFrom:
            - configMapRef: {name: epiloop-settings}
          env:
            # Without a limit of cores, the JVM would size its thread pools for the whole node.
            - {name: JAVA_TOOL_OPTIONS, value: "-XX:ActiveProcessorCount=2"}
            - name: EPILOOP_TOKEN
              valueFrom: {secretKeyRef: {name: epiloop, key: token}}
            - name: EPILOOP_DATABASE_PASSWORD
              valueFrom: {secretKeyRef: {name: epiloop, key: database-password}}
          startupProbe: {httpGet: {path: /q/health/live, port: http}, periodSeconds: 3, failureThreshold: 60}
          # /q/health/ready fails in every pod at once while Kafka is down, which would put stored results out of reach.
          readinessProbe: {httpGet: {path: /q/health/live, port: http}, timeoutSeconds: 5}
          livenessProbe: {httpGet: {path: /q/health/live, port: http}, timeoutSeconds: 5}
          # Lets the Service stop sending requests first.
          lifecycle: {preStop: {exec: {command: [sleep, "5"]}}}
          resources:
            requests: {cpu: 500m, memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: scratch, mountPath: /tmp}
      volumes:
        - {name: scratch, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata: {name: metrics-service}
spec:
  selector: {app: metrics-service}
  ports: [{name: http, port: 8080, targetPort: http}]

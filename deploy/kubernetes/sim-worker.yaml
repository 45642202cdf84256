apiVersion: apps/v1
kind: Deployment
metadata: {name: sim-worker}
spec:
  # KEDA sets the replicas.
  selector: {matchLabels: {app: sim-worker}}
  template:
    metadata:
      labels: {app: sim-worker}
      annotations: {prometheus.io/scrape: "true", prometheus.io/path: /q/metrics, prometheus.io/port: "8080"}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: sim-worker
          image: epiloop/sim-worker
          ports: [{name: http, containerPort: 8080}]
          envFrom:
            - configMapRef: {name: epiloop-settings}
          env:
            - name: EPILOOP_TOKEN
              valueFrom: {secretKeyRef: {name: epiloop, key: token}}
          startupProbe: {httpGet: {path: /q/health/live, port: http}, periodSeconds: 3, failureThreshold: 60}
          readinessProbe: {httpGet: {path: /q/health/ready, port: http}, timeoutSeconds: 5}
          livenessProbe: {httpGet: {path: /q/health/live, port: http}, timeoutSeconds: 5}
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {cpu: "2", memory: 4Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: scratch, mountPath: /tmp}
      volumes:
        - {name: scratch, emptyDir: {}}

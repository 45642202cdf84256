apiVersion: apps/v1
kind: Deployment
metadata: {name: policy-controller}
spec:
  replicas: 1
  selector: {matchLabels: {app: policy-controller}}
  template:
    metadata:
      labels: {app: policy-controller}
      annotations: {prometheus.io/scrape: "true", prometheus.io/path: /q/metrics, prometheus.io/port: "8080"}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: policy-controller
          image: epiloop/policy-controller
          ports: [{name: http, containerPort: 8080}]
          envFrom:
            - configMapRef: {name: epiloop-settings}
          env:
            # Without a limit of cores, the JVM would size its thread pools for the whole node.
            - {name: JAVA_TOOL_OPTIONS, value: "-XX:ActiveProcessorCount=2"}
            - name: EPILOOP_TOKEN
              valueFrom: {secretKeyRef: {name: epiloop, key: token}}
          startupProbe: {httpGet: {path: /q/health/live, port: http}, periodSeconds: 3, failureThreshold: 60}
          readinessProbe: {httpGet: {path: /q/health/ready, port: http}, timeoutSeconds: 5}
          livenessProbe: {httpGet: {path: /q/health/live, port: http}, timeoutSeconds: 5}
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 1Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: scratch, mountPath: /tmp}
      volumes:
        - {name: scratch, emptyDir: {}}

apiVersion: apps/v1
kind: Deployment
metadata:
  name: coordinator
spec:
  # It only passes messages, and takes up every unfinished negotiation when it starts.
  replicas: 1
  strategy: { type: Recreate }
  selector:
    matchLabels: { app.kubernetes.io/name: tailpact }
  template:
    metadata:
      labels: { app.kubernetes.io/name: tailpact }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 15
      securityContext:
        runAsNonRoot: true
        fsGroup: 65532
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: tailpact
          image: tailpact/tailpact:0.1.0
          args: [serve]
          envFrom:
            - configMapRef: { name: coordinator }
          env:
            - name: TAILPACT_STATE
              valueFrom:
                secretKeyRef: { name: coordinator-state, key: url }
          ports:
            - { name: grpc, containerPort: 50050 }
          startupProbe:
            httpGet: { path: /healthz, port: grpc, scheme: HTTPS }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 12
          livenessProbe:
            httpGet: { path: /healthz, port: grpc, scheme: HTTPS }
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: { path: /readyz, port: grpc, scheme: HTTPS }
            periodSeconds: 10
            timeoutSeconds: 5
          resources:
            requests: { cpu: 100m, memory: 128Mi }
            limits: { cpu: "1", memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /tls, readOnly: true }
      volumes:
        - name: tls
          secret: { secretName: coordinator-tls, defaultMode: 288 } # 0440

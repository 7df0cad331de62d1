apiVersion: apps/v1
kind: Deployment
metadata:
  name: provider
spec:
  # Two releases must not share one database.
  strategy: { type: Recreate }
  selector:
    matchLabels: { app.kubernetes.io/name: provider-msp }
  template:
    metadata:
      labels: { app.kubernetes.io/name: provider-msp }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 15
      securityContext:
        runAsNonRoot: true
        fsGroup: 65532
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: provider-msp
          image: tailpact/provider-msp:0.1.0
          args: [serve]
          envFrom:
            - configMapRef: { name: provider }
          env:
            - name: TAILPACT_STATE
              valueFrom:
                secretKeyRef: { name: provider-state, key: url }
          ports:
            - { name: grpc, containerPort: 50052 }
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
            requests: { cpu: "1", memory: 512Mi }
            limits: { cpu: "2", memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /tls, readOnly: true }
      volumes:
        - name: tls
          secret: { secretName: provider-tls, defaultMode: 288 } # 0440

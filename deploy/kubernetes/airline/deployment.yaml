apiVersion: apps/v1
kind: Deployment
metadata:
  name: airline
spec:
  # Two releases must not share one database.
  strategy: { type: Recreate }
  selector:
    matchLabels: { app.kubernetes.io/name: airline-sar }
  template:
    metadata:
      labels: { app.kubernetes.io/name: airline-sar }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 15
      securityContext:
        runAsNonRoot: true
        fsGroup: 65532
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: airline-sar
          image: tailpact/airline-sar:0.1.0
          args: [serve]
          envFrom:
            - configMapRef: { name: airline }
          env:
            - name: TAILPACT_STATE
              valueFrom:
                secretKeyRef: { name: airline-state, key: url }
          ports:
            - { name: grpc, containerPort: 50051 }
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
          secret: { secretName: airline-tls, defaultMode: 288 } # 0440

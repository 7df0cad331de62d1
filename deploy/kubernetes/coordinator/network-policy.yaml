# Callers outside the cluster need an ipBlock here, in an overlay.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: coordinator
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: tailpact }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { tailpact/may-call-coordinator: "true" }
      ports:
        - { port: 50050 }
  egress:
    - ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
        - { port: 5432 }
        - { port: 50051 }
        - { port: 50052 }

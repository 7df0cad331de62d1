# Callers outside the cluster need an ipBlock here, in an overlay.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: provider
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: provider-msp }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { tailpact/may-call-provider: "true" }
      ports:
        - { port: 50052 }
  egress:
    - ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
        - { port: 5432 }

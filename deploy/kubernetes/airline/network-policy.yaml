# Callers outside the cluster need an ipBlock here, in an overlay.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: airline
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: airline-sar }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { tailpact/may-call-airline: "true" }
      ports:
        - { port: 50051 }
  egress:
    - ports:
        - { port: 53, protocol: UDP }
        - { port: 53, protocol: TCP }
        - { port: 5432 }

# The provider's base. It expects two secrets: provider-tls with the files named below, and
# provider-state with a PostgreSQL URL under the key `url`.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - network-policy.yaml
  - autoscaler.yaml
configMapGenerator:
  - name: provider
    literals:
      - TAILPACT_LISTEN=0.0.0.0:50052
      - TAILPACT_LOG_FORMAT=json
      - TAILPACT_TLS_CERT=/tls/service.pem
      - TAILPACT_TLS_KEY=/tls/service.key
      - TAILPACT_OWNER_CA=/tls/provider-ca.pem
      - TAILPACT_COORDINATOR_CA=/tls/coordinator-ca.pem
      - TAILPACT_THREADS=2
      - TAILPACT_MAX_SOLVES=4

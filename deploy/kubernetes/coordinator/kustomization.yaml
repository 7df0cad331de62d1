# The coordinator's base. It expects two secrets: coordinator-tls with the files named below, and
# coordinator-state with a PostgreSQL URL under the key `url`.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - network-policy.yaml
configMapGenerator:
  - name: coordinator
    literals:
      - TAILPACT_LISTEN=0.0.0.0:50050
      - TAILPACT_LOG_FORMAT=json
      - TAILPACT_TLS_CERT=/tls/service.pem
      - TAILPACT_TLS_KEY=/tls/service.key
      - TAILPACT_OWNER_CA=/tls/airline-ca.pem,/tls/provider-ca.pem
      - TAILPACT_AIRLINE=https://airline.example:50051
      - TAILPACT_AIRLINE_CA=/tls/airline-ca.pem
      - TAILPACT_PROVIDER=https://provider.example:50052
      - TAILPACT_PROVIDER_CA=/tls/provider-ca.pem

# `docker compose up` makes throw-away certificates, starts both companies' services and the
# coordinator, and negotiates the example. docs/operating.md says how to run it for real.

x-build: &build
  context: .
  dockerfile: deploy/Dockerfile
  # Taken from the environment where they are set.
  args: [BUILD_IMAGE, RUNTIME_IMAGE]

x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-tailpact: &tailpact
  <<: *confined
  image: tailpact/tailpact
  # `certificates` builds it. Nothing that is published under these names is ever pulled.
  pull_policy: never

# Only these steps, which stand in for each company's own staff, see more than one volume.
x-setup: &setup
  <<: *tailpact
  network_mode: none
  volumes: ["airline:/data/airline", "provider:/data/provider", "coordinator:/data/coordinator"]

x-coordinator: &coordinator
  <<: *tailpact
  working_dir: /data/coordinator
  volumes: ["coordinator:/data/coordinator"]
  networks: [airline, provider]
  environment:
    TAILPACT_AIRLINE: https://airline:50051
    TAILPACT_PROVIDER: https://provider:50052
    TAILPACT_AIRLINE_CA: tls/airline-ca.pem
    TAILPACT_PROVIDER_CA: tls/provider-ca.pem
    TAILPACT_TLS_CERT: tls/service.pem
    TAILPACT_TLS_KEY: tls/service.key
  depends_on:
    airline: { condition: service_healthy }
    provider: { condition: service_healthy }

x-service: &service
  <<: *confined
  restart: unless-stopped
  depends_on:
    certificates: { condition: service_completed_successfully }
    example: { condition: service_completed_successfully }

x-health: &health
  interval: 2s
  timeout: 6s
  retries: 15

services:
  certificates:
    <<: *setup
    build: { <<: *build, target: tailpact }
    pull_policy: build
    command: certs /data

  example:
    <<: *setup
    command: example /data
    depends_on:
      certificates: { condition: service_completed_successfully }

  airline:
    <<: *service
    image: tailpact/airline-sar
    build: { <<: *build, target: airline-sar }
    pull_policy: build
    command: serve . --listen 0.0.0.0:50051
    working_dir: /data/airline
    volumes: ["airline:/data/airline"]
    networks: [airline]
    ports: ["127.0.0.1:50051:50051"]
    environment:
      TAILPACT_TLS_CERT: tls/service.pem
      TAILPACT_TLS_KEY: tls/service.key
      TAILPACT_OWNER_CA: tls/airline-ca.pem
      TAILPACT_COORDINATOR_CA: tls/coordinator-ca.pem
    healthcheck:
      <<: *health
      test: [CMD, airline-sar, health, "https://localhost:50051", --ca, tls/airline-ca.pem]

  provider:
    <<: *service
    image: tailpact/provider-msp
    build: { <<: *build, target: provider-msp }
    pull_policy: build
    command: serve . --listen 0.0.0.0:50052
    working_dir: /data/provider
    volumes: ["provider:/data/provider"]
    networks: [provider]
    ports: ["127.0.0.1:50052:50052"]
    environment:
      TAILPACT_TLS_CERT: tls/service.pem
      TAILPACT_TLS_KEY: tls/service.key
      TAILPACT_OWNER_CA: tls/provider-ca.pem
      TAILPACT_COORDINATOR_CA: tls/coordinator-ca.pem
    healthcheck:
      <<: *health
      test: [CMD, provider-msp, health, "https://localhost:50052", --ca, tls/provider-ca.pem]

  # For planning tools, with a certificate of either company.
  coordinator:
    <<: *coordinator
    command: serve --listen 0.0.0.0:50050 --owner-ca tls/airline-ca.pem,tls/provider-ca.pem
    restart: unless-stopped
    ports: ["127.0.0.1:50050:50050"]
    healthcheck:
      <<: *health
      test: [CMD, tailpact, health, "https://localhost:50050", --ca, tls/coordinator-ca.pem]

  negotiate:
    <<: *coordinator
    command: negotiate --out out

networks:
  airline:
  provider:

volumes:
  airline:
  provider:
  coordinator:

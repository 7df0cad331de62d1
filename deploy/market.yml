# Two airlines, nile and sinai, buy checks from two providers, delta and oasis. Each airline has a coordinator
# of its own, and both negotiate and confirm at once. From the repository's root:
#   docker compose -f deploy/market.yml up

x-build: &build
  context: ..
  dockerfile: deploy/Dockerfile
  # Taken from the environment where they are set.
  args: [BUILD_IMAGE, RUNTIME_IMAGE]

x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # One service builds each image. Nothing that is published under these names is ever pulled.
  pull_policy: never

# Only these steps, which stand in for each company's own staff, see more than one volume.
x-setup: &setup
  <<: *confined
  image: tailpact/tailpact
  network_mode: none
  working_dir: /market
  volumes:
    - nile:/market/nile
    - sinai:/market/sinai
    - delta:/market/delta
    - oasis:/market/oasis
    - nile-coordinator:/market/nile-coordinator
    - sinai-coordinator:/market/sinai-coordinator

x-tls: &tls
  TAILPACT_TLS_CERT: tls/service.pem
  TAILPACT_TLS_KEY: tls/service.key

x-service: &service
  <<: *confined
  restart: unless-stopped
  depends_on:
    files: { condition: service_completed_successfully }

x-airline: &airline
  <<: *service
  image: tailpact/airline-sar
  command: serve . --listen 0.0.0.0:50051
  working_dir: /data/airline

x-provider: &provider
  <<: *service
  image: tailpact/provider-msp
  command: serve . --listen 0.0.0.0:50052
  working_dir: /data/provider

x-provider-settings: &provider-settings
  <<: *tls
  TAILPACT_COORDINATOR_CA: tls/nile-coordinator-ca.pem,tls/sinai-coordinator-ca.pem

x-coordinator: &coordinator
  <<: *confined
  image: tailpact/tailpact
  working_dir: /data/coordinator

x-coordinator-settings: &coordinator-settings
  <<: *tls
  TAILPACT_PROVIDER: delta=https://delta:50052;oasis=https://oasis:50052
  TAILPACT_PROVIDER_CA: delta=tls/delta-ca.pem;oasis=tls/oasis-ca.pem

services:
  # A new volume is root's.
  volumes:
    <<: *setup
    build: { <<: *build, target: tailpact }
    pull_policy: build
    user: root
    cap_add: [CHOWN]
    entrypoint: [sh, -c, "chown 65532:65532 *"]

  files:
    <<: *setup
    tmpfs: [/tmp]
    entrypoint:
      - sh
      - -ec
      - |
        tailpact example /tmp/case --providers
        cp -n /tmp/case/airline/* nile
        cp -n /tmp/case/airline/* sinai
        cp -n /tmp/case/providers/delta/* delta
        cp -n /tmp/case/providers/oasis/* oasis
        tailpact certs . --companies nile,sinai,delta,oasis --coordinators nile-coordinator,sinai-coordinator
    depends_on:
      volumes: { condition: service_completed_successfully }

  nile:
    <<: *airline
    build: { <<: *build, target: airline-sar }
    pull_policy: build
    volumes: ["nile:/data/airline"]
    networks: [nile]
    environment:
      <<: *tls
      TAILPACT_OWNER_CA: tls/nile-ca.pem
      TAILPACT_COORDINATOR_CA: tls/nile-coordinator-ca.pem

  sinai:
    <<: *airline
    volumes: ["sinai:/data/airline"]
    networks: [sinai]
    environment:
      <<: *tls
      TAILPACT_OWNER_CA: tls/sinai-ca.pem
      TAILPACT_COORDINATOR_CA: tls/sinai-coordinator-ca.pem

  delta:
    <<: *provider
    build: { <<: *build, target: provider-msp }
    pull_policy: build
    volumes: ["delta:/data/provider"]
    networks: [delta]
    environment:
      <<: *provider-settings
      TAILPACT_OWNER_CA: tls/delta-ca.pem

  oasis:
    <<: *provider
    volumes: ["oasis:/data/provider"]
    networks: [oasis]
    environment:
      <<: *provider-settings
      TAILPACT_OWNER_CA: tls/oasis-ca.pem

  nile-coordinator:
    <<: *coordinator
    command: negotiate --id nile-week --confirm --customer Nile --out out
    volumes: ["nile-coordinator:/data/coordinator"]
    networks: [nile, delta, oasis]
    depends_on: [nile, delta, oasis]
    environment:
      <<: *coordinator-settings
      TAILPACT_AIRLINE: https://nile:50051
      TAILPACT_AIRLINE_CA: tls/nile-ca.pem

  sinai-coordinator:
    <<: *coordinator
    command: negotiate --id sinai-week --confirm --customer Sinai --out out
    volumes: ["sinai-coordinator:/data/coordinator"]
    networks: [sinai, delta, oasis]
    depends_on: [sinai, delta, oasis]
    environment:
      <<: *coordinator-settings
      TAILPACT_AIRLINE: https://sinai:50051
      TAILPACT_AIRLINE_CA: tls/sinai-ca.pem

networks:
  nile:
  sinai:
  delta:
  oasis:

volumes:
  nile:
  sinai:
  delta:
  oasis:
  nile-coordinator:
  sinai-coordinator:

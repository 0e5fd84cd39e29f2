# Reads its variables from .env beside it. See docs/operations.md.
name: skyledger

x-unprivileged: &unprivileged
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped

x-skyledger: &skyledger
  <<: *unprivileged
  build:
    context: ..
    dockerfile: docker/Dockerfile
  user: skyledger
  init: true
  environment:
    SKYLEDGER_URL: ${SKYLEDGER_URL:?set it in .env}
    SKYLEDGER_UPLOAD_MB: "${SKYLEDGER_UPLOAD_MB:-}"
    SKYLEDGER_JOB_PATIENCE_S: "${SKYLEDGER_JOB_PATIENCE_S:-}"
    SKYLEDGER_SMTP_URL: "${SKYLEDGER_SMTP_URL:-}"
    SKYLEDGER_MAIL_FROM: "${SKYLEDGER_MAIL_FROM:-}"
    SKYLEDGER_OIDC_URL: "${SKYLEDGER_OIDC_URL:-}"
    SKYLEDGER_OIDC_CLIENT_ID: "${SKYLEDGER_OIDC_CLIENT_ID:-}"
    SKYLEDGER_OIDC_SECRET: "${SKYLEDGER_OIDC_SECRET:-}"
    SKYLEDGER_OIDC_NAME: "${SKYLEDGER_OIDC_NAME:-}"
    SKYLEDGER_METRICS_TOKEN: "${SKYLEDGER_METRICS_TOKEN:-}"
    DATABASE_URL: postgresql://skyledger:${POSTGRES_PASSWORD:?set it in .env}@postgres/inventory
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
  volumes:
    - home:/var/lib/skyledger # holds the generated secret key
  depends_on:
    init: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  init:
    <<: *skyledger
    command: [skyledger, init, --country, "${SKYLEDGER_COUNTRY:?set it in .env}"]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *skyledger
    command: [skyledger, serve, --host, 0.0.0.0, --port, "8000"]
    ports:
      - "127.0.0.1:8000:8000" # for the proxy alone, because its headers are trusted
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.build_opener(r.ProxyHandler({})).open("http://127.0.0.1:8000/health/")
      interval: 30s
      timeout: 15s
      start_period: 60s

  worker:
    <<: *skyledger
    command: [skyledger, worker]
    deploy:
      replicas: 2
    stop_grace_period: 5m # to finish the job in hand
    healthcheck:
      test: [CMD, skyledger, worker, --check]
      interval: 60s
      timeout: 30s
      start_period: 60s

  postgres:
    <<: *unprivileged
    image: postgres:17-bookworm
    user: postgres
    shm_size: 512mb
    environment:
      POSTGRES_DB: inventory
      POSTGRES_USER: skyledger
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      PGUSER: skyledger
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the server that sets up a new volume answers on its socket alone.
      test: [CMD, pg_isready, --host=127.0.0.1, --dbname=inventory]
      interval: 5s
      timeout: 5s
      start_period: 60s

  redis:
    <<: *unprivileged
    image: redis:7.2-bookworm # the last line that is open source
    user: redis
    # Nothing is saved: the jobs are rows in PostgreSQL, and lost messages are sent again.
    command: [redis-server, --port, "6379", --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD, redis-cli, -e, -p, "6379", ping]
      interval: 5s
      timeout: 5s

volumes:
  home:
  database:

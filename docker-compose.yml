# POSTGRES_PASSWORD=... docker compose up --detach --scale worker=3
# The memory limits add up to 4 GB, and 4 GB more for each worker. docs/deployment.md explains the rest.

x-treefall: &treefall
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s
  depends_on:
    db:
      condition: service_healthy

x-environment: &environment
  TREEFALL_DATABASE_URL: postgresql://treefall@db:5432/treefall
  # Apart from the URL, so that it may hold any character.
  PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
  # Web servers and workers both look after the queue.
  TREEFALL_JOB_LEASE_SECONDS: ${TREEFALL_JOB_LEASE_SECONDS:-}
  TREEFALL_JOB_QUEUE_SECONDS: ${TREEFALL_JOB_QUEUE_SECONDS:-}

services:
  db:
    image: postgres:17
    mem_limit: ${TREEFALL_DB_MEMORY:-2g}
    restart: unless-stopped
    environment:
      POSTGRES_USER: treefall
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, treefall]
      interval: 5s
      retries: 12

  web:
    <<: *treefall
    command: [serve, --host, 0.0.0.0, --port, "8420", --no-browser]
    mem_limit: ${TREEFALL_WEB_MEMORY:-2g}
    environment:
      <<: *environment
      TREEFALL_JOB_SLOTS: "0"
      TREEFALL_PUBLIC_URL: ${TREEFALL_PUBLIC_URL:-}
      TREEFALL_ALLOWED_HOSTS: ${TREEFALL_ALLOWED_HOSTS:-}
      TREEFALL_TRUSTED_PROXIES: ${TREEFALL_TRUSTED_PROXIES:-}
      TREEFALL_SESSION_DAYS: ${TREEFALL_SESSION_DAYS:-}
      TREEFALL_MAX_REQUEST_MB: ${TREEFALL_MAX_REQUEST_MB:-}
      TREEFALL_JOBS_PER_USER: ${TREEFALL_JOBS_PER_USER:-}
      TREEFALL_OIDC_ISSUER: ${TREEFALL_OIDC_ISSUER:-}
      TREEFALL_OIDC_CLIENT_ID: ${TREEFALL_OIDC_CLIENT_ID:-}
      TREEFALL_OIDC_CLIENT_SECRET: ${TREEFALL_OIDC_CLIENT_SECRET:-}
      TREEFALL_OIDC_NAME: ${TREEFALL_OIDC_NAME:-}
      TREEFALL_OIDC_NEW_ACCOUNTS: ${TREEFALL_OIDC_NEW_ACCOUNTS:-}
    ports:
      - ${TREEFALL_PUBLISH:-127.0.0.1:8420}:8420
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8420/health', timeout=5)"]
      interval: 10s
      start_period: 60s

  worker:
    <<: *treefall
    command: [worker, --health-file, /tmp/worker-alive]
    # Its slots share this, unless TREEFALL_JOB_MEMORY_MB is set.
    mem_limit: ${TREEFALL_WORKER_MEMORY:-4g}
    environment:
      <<: *environment
      TREEFALL_JOB_SLOTS: ${TREEFALL_JOB_SLOTS:-2}
      TREEFALL_JOB_MEMORY_MB: ${TREEFALL_JOB_MEMORY_MB:-}
      TREEFALL_JOB_SECONDS: ${TREEFALL_JOB_SECONDS:-}
    healthcheck:
      test: [CMD, python, -c, "import os, time; assert time.time() - os.path.getmtime('/tmp/worker-alive') < 30"]
      interval: 10s
      start_period: 60s

volumes:
  database:

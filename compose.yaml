# Needs DISCORD_TOKEN and POSTGRES_PASSWORD (letters and digits) in .env.
services:
  bot:
    build: .
    init: true
    restart: unless-stopped
    env_file: .env
    environment:
      DATABASE_URL: postgres://arcana:${POSTGRES_PASSWORD:?set it in .env}@postgres/arcana
      ARCANA_DATA_DIR: /app/data
      ARCANA_PLUGINS: /app/tomes
      ARCANA_METRICS_PORT: "9464"
    volumes:
      - data:/app/data
      - ./plugins:/app/tomes:ro
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - "fetch('http://127.0.0.1:9464/healthz').then(({ ok }) => process.exit(ok ? 0 : 1))"
      start_period: 1m
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: arcana
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username arcana
      interval: 5s
      start_period: 1m

volumes:
  data:
  postgres:

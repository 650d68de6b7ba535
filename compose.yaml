# Fieldhouse and its PostgreSQL. Both take their settings from a file .env beside this one: see docs/install.md.
services:
  fieldhouse:
    build: .
    init: true
    restart: unless-stopped
    # The requests under way get ten seconds, and the jobs stop after them.
    stop_grace_period: 30s
    depends_on:
      postgres:
        condition: service_healthy
    env_file:
      - path: .env
        required: false
    environment:
      PORT: "3000"
      DATABASE_URL: postgresql://fieldhouse:${POSTGRES_PASSWORD:?set it in .env, in letters and digits}@postgres/fieldhouse
    ports:
      - "127.0.0.1:3000:3000"
    volumes:
      - files:/data

  postgres:
    image: postgres:18
    restart: unless-stopped
    # Parallel queries and index builds can need more than Docker's 64 MB.
    shm_size: 256mb
    environment:
      POSTGRES_USER: fieldhouse
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env, in letters and digits}
    healthcheck:
      # Over TCP, because the server that sets the database up already answers on the socket.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=fieldhouse"]
      interval: 2s
      retries: 30
    volumes:
      - database:/var/lib/postgresql

volumes:
  files:
  database:

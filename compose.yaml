services:
  wallet:
    build: .
    env_file:
      - path: .env
        required: false
    environment:
      HOST: 0.0.0.0
      PORT: 3000
      DATABASE_URL: postgres://wallet:${POSTGRES_PASSWORD:?use openssl rand -hex 24}@postgres/wallet
      REDIS_URL: redis://redis
      WALLET_SERVICE_KEY: ${WALLET_SERVICE_KEY:?use openssl rand -hex 24}
      WALLET_ADMIN_TOKEN: ${WALLET_ADMIN_TOKEN:?use openssl rand -hex 24}
    ports:
      - 127.0.0.1:${PORT:-3000}:3000
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_started
    read_only: true
    cap_drop: [ALL]
    stop_grace_period: 40s
    restart: unless-stopped

  postgres:
    image: postgres:18
    command: [postgres, -c, shared_buffers=256MB, -c, max_wal_size=2GB, -c, jit=off]
    shm_size: 256mb
    environment:
      POSTGRES_USER: wallet
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?use openssl rand -hex 24}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, because the temporary server of the first start answers on the socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=wallet]
      interval: 2s
      retries: 60
    restart: unless-stopped

  redis:
    image: redis:7
    # It holds only rate-limit counters, which need not outlive it.
    command: [redis-server, --save, '']
    restart: unless-stopped

volumes:
  postgres:

# The five services with RabbitMQ and MongoDB. See docs/operations.md for the four secrets that it needs.

x-service: &service
  environment:
    Orbitflow__Bus: amqp://orbitflow:${ORBITFLOW_BROKER_PASSWORD:?choose a password of letters and digits}@broker
    Orbitflow__Store: &store mongodb://orbitflow:${ORBITFLOW_DATABASE_PASSWORD:?choose a password of letters and digits}@database/orbitflow?authSource=admin
    Orbitflow__ReadKeys: ${ORBITFLOW_READ_KEYS:?choose API keys that may read}
    Orbitflow__WriteKeys: ${ORBITFLOW_WRITE_KEYS:?choose API keys that may send events}
    Orbitflow__TaskingUrl: http://tasking:8080
    Logging__Console__FormatterName: json
    OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}
    OTEL_EXPORTER_OTLP_PROTOCOL: ${OTEL_EXPORTER_OTLP_PROTOCOL:-grpc}
    OTEL_EXPORTER_OTLP_HEADERS: ${OTEL_EXPORTER_OTLP_HEADERS:-}
    MASSTRANSIT_USAGE_TELEMETRY: "false"
  depends_on:
    broker: { condition: service_healthy }
    database: { condition: service_healthy }
  healthcheck:
    test: ["CMD", "curl", "--fail", "--silent", "http://127.0.0.1:8080/health/ready"]
    interval: 10s
    timeout: 5s
    start_period: 30s
  restart: unless-stopped
  stop_grace_period: 40s
  cap_drop: [ALL]

services:
  broker:
    image: ${ORBITFLOW_BROKER_IMAGE:-rabbitmq:4.2}
    # The broker keeps its data under its host name, which must therefore not change.
    hostname: broker
    user: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: orbitflow
      RABBITMQ_DEFAULT_PASS: ${ORBITFLOW_BROKER_PASSWORD:?}
      RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: -rabbit max_message_size 67108864
    ports: ["127.0.0.1:5672:5672"]
    volumes: ["broker:/var/lib/rabbitmq"]
    healthcheck:
      test: ["CMD", "rabbitmq-diagnostics", "-q", "check_port_connectivity"]
      interval: 10s
      timeout: 10s
      start_period: 60s
    restart: unless-stopped

  database:
    # 8.0 does not start on Linux 6.19 to 7.0.13. There, take mongo:7.0, on a new volume.
    image: ${ORBITFLOW_DATABASE_IMAGE:-mongo:8.0}
    user: mongodb
    environment:
      MONGO_INITDB_ROOT_USERNAME: orbitflow
      MONGO_INITDB_ROOT_PASSWORD: ${ORBITFLOW_DATABASE_PASSWORD:?}
    ports: ["127.0.0.1:27017:27017"]
    volumes: ["database:/data/db"]
    healthcheck:
      # By name, since the server that first creates the user listens on loopback only.
      test: ["CMD", "mongosh", "--quiet", "--host", "database", "--eval", "db.runCommand({ ping: 1 })"]
      interval: 10s
      timeout: 10s
      start_period: 60s
    restart: unless-stopped

  tasking:
    <<: *service
    build: { context: ., args: { SERVICE: Tasking } }
    ports: ["127.0.0.1:5081:8080"]

  access:
    <<: *service
    build: { context: ., args: { SERVICE: Access } }

  graph:
    <<: *service
    build: { context: ., args: { SERVICE: Graph } }

  solver:
    <<: *service
    build: { context: ., args: { SERVICE: Solver } }

  publisher:
    <<: *service
    build: { context: ., args: { SERVICE: Publisher } }
    ports: ["127.0.0.1:5080:8080"]

  store-tests:
    profiles: [store-tests]
    build: { context: ., target: store-tests }
    environment:
      ORBITFLOW_TEST_MONGODB: *store
    depends_on:
      database: { condition: service_healthy }

volumes:
  broker:
  database:

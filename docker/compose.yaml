# Kafka, Confluent's Schema Registry, the service and a simulated fleet, for trying things out on one machine.
# Nothing here has a login, so every port is published on loopback only.
services:
  kafka:
    image: apache/kafka:4.4.0
    ports:
      - 127.0.0.1:9092:9092
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LOG_RETENTION_HOURS: "6"
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 10s
      timeout: 20s
      retries: 12

  registry:
    image: confluentinc/cp-schema-registry:8.0.0
    depends_on:
      kafka:
        condition: service_healthy
    ports:
      - 127.0.0.1:8081:8081
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: kafka:19092
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/8081"]
      interval: 5s
      retries: 24

  rangeflow:
    build: &image
      context: ..
      dockerfile: docker/Dockerfile
    command: [run]
    restart: unless-stopped
    depends_on:
      registry:
        condition: service_healthy
    ports:
      - 127.0.0.1:8080:8080
    environment:
      RANGEFLOW_BOOTSTRAP_SERVERS: kafka:19092
      RANGEFLOW_SCHEMA_REGISTRY_URL: http://registry:8081
      RANGEFLOW_HTTP_NO_AUTH: "true"
    volumes:
      - state:/data

  # Ten minutes of 30 vehicles, in which n7 reads short for half a minute. Then it starts again.
  simulator:
    build: *image
    entrypoint: [sh, -c]
    command:
      - >-
        rangeflow simulate --output log --start now --duration 10m --fault n7:short@30s-60s &&
        exec rangeflow replay log/ranges.csv --anchors log/anchors.csv --speed 1
    restart: unless-stopped
    depends_on:
      rangeflow:
        condition: service_healthy
    environment:
      RANGEFLOW_BOOTSTRAP_SERVERS: kafka:19092
      RANGEFLOW_SCHEMA_REGISTRY_URL: http://registry:8081
    healthcheck:
      disable: true

volumes:
  kafka:
  state:

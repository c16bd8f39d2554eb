# One broker, Confluent's Schema Registry and the job, for one machine.
#   docker compose up --build                    the dashboard is at http://localhost:8080/
#   docker compose --profile feed up --build     also sends a sensor field
#   docker compose --profile bridge up --build   also turns the topic signups into edges

x-coverstream: &coverstream
  build:
    context: .
    dockerfile: deploy/Dockerfile
  environment:
    COVERSTREAM_BOOTSTRAP_SERVERS: kafka:19092
    COVERSTREAM_SCHEMA_REGISTRY_URL: http://registry:8081
    COVERSTREAM_HTTP_TOKEN: ${COVERSTREAM_HTTP_TOKEN:-}

services:
  kafka:
    image: apache/kafka:4.4.0
    ports:
      - 127.0.0.1:9092:9092
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,NETWORK://:19092,CONTROLLER://:29093
      KAFKA_ADVERTISED_LISTENERS: HOST://localhost:9092,NETWORK://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,NETWORK:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: NETWORK
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:29093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      # A producer that starts early would otherwise create a topic with the wrong settings.
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-cluster.sh, cluster-id, --bootstrap-server, "kafka:19092"]
      interval: 10s
      timeout: 20s
      retries: 12

  # Keeps its schemas in Kafka, so it needs no volume.
  registry:
    image: confluentinc/cp-schema-registry:8.3.1
    depends_on:
      kafka:
        condition: service_healthy
    ports:
      - 127.0.0.1:8081:8081
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:19092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: "1"
    healthcheck:
      # Bash alone, so as not to depend on which tools the image has.
      test:
        - CMD
        - bash
        - -c
        - >-
          exec 3<>/dev/tcp/127.0.0.1/8081 && printf 'GET /subjects HTTP/1.0\r\n\r\n' >&3 &&
          read -r _ status _ <&3 && [ "$$status" = 200 ]
      interval: 5s
      timeout: 5s
      retries: 24

  # The health check is the image's own.
  job:
    <<: *coverstream
    depends_on:
      registry:
        condition: service_healthy
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - state:/var/lib/coverstream
    mem_limit: 2g
    restart: unless-stopped
    # The job takes up to 25 s to commit and close.
    stop_grace_period: 30s

  feed:
    <<: *coverstream
    profiles: [feed]
    depends_on:
      job:
        condition: service_healthy
    entrypoint: [sh, -c]
    command:
      - coverstream generate sensors | coverstream send - --hypergraph sensors --define
    healthcheck:
      disable: true

  # Edit the command for your own events. It restarts until its source topic exists.
  bridge:
    <<: *coverstream
    profiles: [bridge]
    depends_on:
      job:
        condition: service_healthy
    command:
      - bridge
      - --from=signups
      - --nodes=/skills
      - --id=/worker
      - --hypergraph=shifts
    mem_limit: 768m
    restart: unless-stopped
    stop_grace_period: 30s

volumes:
  kafka:
  state:

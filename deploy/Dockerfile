# From the root of the checkout: docker build -f deploy/Dockerfile -t coverstream:1.2.0 .

# Needs Maven and a JDK, 17 or later.
ARG BUILD_IMAGE=maven:3.9.11-eclipse-temurin-17
# Needs Java 17 or later, curl and useradd. RocksDB needs glibc, so no Alpine.
ARG RUNTIME_IMAGE=eclipse-temurin:17.0.16_8-jre-jammy

FROM $BUILD_IMAGE AS build
# CONFLUENT=true adds Confluent's serde, from the Maven repository at CONFLUENT_REPOSITORY.
ARG CONFLUENT=false
ARG CONFLUENT_REPOSITORY
WORKDIR /build
COPY .mvn .mvn
COPY pom.xml pom.xml
COPY deploy/confluent-settings.xml confluent-settings.xml
COPY schemas schemas
COPY src/main src/main
RUN --mount=type=cache,target=/root/.m2/repository \
    if [ "$CONFLUENT" = true ]; then \
      : "${CONFLUENT_REPOSITORY:?must be the URL of a Maven repository that has io.confluent}"; \
      set -- -Pconfluent --settings confluent-settings.xml; \
    fi; \
    mvn -B -q -Dquick -Dmaven.test.skip=true "$@" package

FROM $RUNTIME_IMAGE
RUN useradd --uid 10001 --user-group --home-dir /var/lib/coverstream --create-home coverstream
COPY --from=build /build/target/coverstream.jar /opt/coverstream/coverstream.jar
COPY --chmod=755 deploy/coverstream /usr/local/bin/coverstream
USER 10001
WORKDIR /var/lib/coverstream
# Java reads its arguments in this encoding, and not every base image sets one.
ENV LANG=C.UTF-8
ENV COVERSTREAM_HTTP_HOST=0.0.0.0
ENV COVERSTREAM_HTTP_PORT=8080
ENV COVERSTREAM_STATE_DIR=/var/lib/coverstream/state
# With an arena for each thread, glibc holds on to much of what RocksDB frees.
ENV MALLOC_ARENA_MAX=2
VOLUME /var/lib/coverstream
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
    CMD curl --fail --silent --noproxy '*' "http://127.0.0.1:$COVERSTREAM_HTTP_PORT/health/ready" || exit 1
# The other half of the memory is for RocksDB and the JVM itself.
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=50", "-jar", "/opt/coverstream/coverstream.jar"]
CMD ["run"]

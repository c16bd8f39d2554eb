#!/usr/bin/env bash
# Downloads Kafka Connect and Debezium's two connectors into the directory $1, with Maven.
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
mkdir -p "${1:?give a directory}"
into=$(cd "$1" && pwd)

# The marker is written last, so that an interrupted download is done again.
if ! cmp -s "$here/pom.xml" "$into/installed"; then
  for part in worker plugins/source plugins/sink; do
    rm -rf "${into:?}/$part"
    mvn -B -q -f "$here/pom.xml" -P "${part#*/}" \
      org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies \
      -DincludeScope=runtime -DoutputDirectory="$into/$part"
  done
  cp "$here/pom.xml" "$into/installed"
fi

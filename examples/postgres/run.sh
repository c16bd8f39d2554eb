#!/usr/bin/env bash
# Runs the whole round trip on loopback until Ctrl-C, in a temporary directory:
#   table -> Debezium -> bridge --table -> the job -> JDBC sink -> tables of members and groups
# It needs PostgreSQL's server programs, a JDK and Maven.
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
coverstream=$here/../../bin/coverstream
connect=${CONNECT_DIR:-$here/target/connect}
pg=$(pg_config --bindir)
"$here/install.sh" "$connect"
"$coverstream" --version

dir=$(mktemp -d)
cd "$dir"
mkdir postgres
# PostgreSQL refuses to run as root.
as_owner=(env)
if [ "$(id -u)" = 0 ]; then
  chmod 711 . && chown postgres postgres
  as_owner=(runuser -u postgres --)
fi

stop() {
  set +e
  trap '' INT TERM
  # shellcheck disable=SC2046
  kill $(jobs -p) 2>/dev/null
  wait
  "${as_owner[@]}" "$pg/pg_ctl" -s -D postgres/data -m immediate stop
  rm -rf "$dir"
}
trap stop EXIT
trap 'exit 0' INT TERM

echo "Starting PostgreSQL. The logs are in $dir"
export PGHOST=127.0.0.1 PGPORT=${PGPORT:-55432} PGUSER=postgres PGDATABASE=postgres
PGPASSWORD=$(od -An -N12 -tx1 /dev/urandom | tr -d ' ')
export PGPASSWORD
umask 077
echo "$PGPASSWORD" | "${as_owner[@]}" tee postgres/password >/dev/null
"${as_owner[@]}" "$pg/initdb" -D postgres/data -U postgres -E UTF8 --no-locale -A scram-sha-256 \
  --pwfile postgres/password >/dev/null
"${as_owner[@]}" "$pg/pg_ctl" -s -w -D postgres/data -l postgres/log \
  -o "-h $PGHOST -p $PGPORT -k '' -c wal_level=logical" start
psql -q -v ON_ERROR_STOP=1 -f "$here/schema.sql"

echo "Starting Kafka and the job"
"$coverstream" dev --dir dev --kafka-port 0 --registry-port 0 --http-port 0 \
  -X coverstream.topic.members=members -X coverstream.topic.groups=groups \
  -X coverstream.tables.format=connect-json >dev.log 2>&1 &
until grep -qs '^Ready' dev.log; do
  kill -0 $! 2>/dev/null || { cat dev.log; exit 1; }
  sleep 0.5
done
COVERSTREAM_BOOTSTRAP_SERVERS=$(sed -n 's/^Kafka: *//p' dev.log)
COVERSTREAM_SCHEMA_REGISTRY_URL=$(sed -n 's/^Schema registry: *//p' dev.log)
export COVERSTREAM_BOOTSTRAP_SERVERS COVERSTREAM_SCHEMA_REGISTRY_URL
declare -p PG{HOST,PORT,USER,DATABASE,PASSWORD} COVERSTREAM_{BOOTSTRAP_SERVERS,SCHEMA_REGISTRY_URL} >env
"$coverstream" define north keys first-aid spanish --withdrawals

echo "Starting Connect and the bridge"
ln -s "$connect/plugins" plugins
java -Xmx512m -cp "$connect/worker/*" \
  org.apache.kafka.connect.cli.ConnectStandalone \
  "$here"/{worker,source,sink}.properties >connect.log 2>&1 &
worker=$!

# The bridge exits until Debezium has created its topic, so this loop starts it again, as any
# supervisor would.
(
  trap 'kill $! 2>/dev/null; wait; exit' TERM
  while :; do
    "$coverstream" bridge --table --from db.public.volunteers --nodes /skills \
      --hypergraph-from /site --define-like north \
      --http-port 0 -X state.dir=bridge >>bridge.log 2>&1 &
    echo $! >bridge.pid
    wait $! || sleep 3
  done
) &

until [ "$(psql -Atc 'SELECT sum(cardinality(volunteers)) FROM teams')" = 5 ]; do
  kill -0 $worker 2>/dev/null || { tail -50 connect.log; exit 1; }
  sleep 1
done
psql -c 'TABLE teams'
grep '^Dashboard' dev.log
cat <<END
Ready. Press Ctrl-C to stop. In another terminal, try:
  . $dir/env
  psql -c "UPDATE volunteers SET site = 'south' WHERE id = 2"
  psql -c 'TABLE teams'
END
wait $worker

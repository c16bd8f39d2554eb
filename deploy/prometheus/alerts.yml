# docs/deployment.md says what to do for each.
groups:
  - name: coverstream
    rules:
      - alert: CoverstreamDown
        expr: absent(up{job="coverstream"} == 1)
        for: 2m
        labels: {severity: critical}
        annotations: {summary: No instance answers.}

      - alert: CoverstreamInstanceDown
        expr: up{job="coverstream"} == 0
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} does not answer."}

      - alert: CoverstreamRestarting
        expr: changes(process_start_time_seconds{job="coverstream"}[30m]) >= 3
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} keeps restarting."}

      # A restore that advances is healthy, however long it takes.
      - alert: CoverstreamNotRunning
        expr: |
          coverstream_state{state="running"} == 0
            unless ignoring (state) changes(coverstream_restore_remaining_records[5m]) > 0
        for: 10m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.instance }} neither runs nor restores."}

      - alert: CoverstreamStalled
        expr: |
          max by (job, instance) (
            kafka_consumer_last_poll_seconds_ago{job="coverstream", client_id=~"StreamThread-[0-9]+-consumer"}
          ) > 30
        for: 30s
        labels: {severity: critical}
        annotations: {summary: "A stream thread of {{ $labels.instance }} has stopped reading."}

      - alert: CoverstreamPartitionStalled
        expr: coverstream_stalled_partitions > 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "A partition of {{ $labels.instance }} keeps losing its transaction."}

      # A loss is mostly found as an instance starts, before its first scrape, so no increase shows.
      - alert: CoverstreamInputLost
        expr: |
          coverstream_dead_letters_total{reason=~"input-.*"} > 0
            unless coverstream_dead_letters_total == coverstream_dead_letters_total offset 1h
        labels: {severity: critical}
        annotations: {summary: "Some input was gone before the job read it: {{ $labels.reason }}."}

      - alert: CoverstreamFallingBehind
        expr: coverstream_lag_records > 100000 and deriv(coverstream_lag_records[10m]) >= 0
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} is far behind and not catching up."}

      - alert: CoverstreamDeadLetters
        expr: sum by (job, reason) (increase(coverstream_dead_letters_total[15m])) > 0
        labels: {severity: warning}
        annotations: {summary: "Records were refused as {{ $labels.reason }}."}

      # Well before the 10 minutes after which a waiting edge is a dead letter.
      - alert: CoverstreamEdgesWaiting
        expr: sum by (job) (coverstream_waiting_edges) > 0
        for: 3m
        labels: {severity: warning}
        annotations: {summary: Edges wait for a hypergraph that is not defined.}

      - alert: CoverstreamNoCovers
        expr: |
          sum by (job) (increase(coverstream_edges_total[1h])) > 10000
            and sum by (job) (increase(coverstream_covers_total[1h])) == 0
        for: 15m
        labels: {severity: info}
        annotations: {summary: Edges flow and no cover has completed for an hour.}

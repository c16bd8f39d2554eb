# promtool test rules alerts.test.yml
rule_files:
  - alerts.yml
evaluation_interval: 1m
tests:
  - name: one instance is lost, and later the other
    interval: 1m
    input_series:
      - {series: 'up{job="coverstream", instance="a"}', values: 1 0x30}
      - {series: 'up{job="coverstream", instance="b"}', values: 1x9 0x20}
    alert_rule_test:
      - {alertname: CoverstreamInstanceDown, eval_time: 3m, exp_alerts: []}
      - alertname: CoverstreamInstanceDown
        eval_time: 8m
        exp_alerts:
          - exp_labels: {job: coverstream, instance: a, severity: warning}
            exp_annotations: {summary: a does not answer.}
      - {alertname: CoverstreamDown, eval_time: 8m, exp_alerts: []}
      - alertname: CoverstreamDown
        eval_time: 14m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: No instance answers.}

  - name: a crash loop alerts and one restart does not
    interval: 1m
    input_series:
      - {series: 'process_start_time_seconds{job="coverstream", instance="a"}', values: 1x2 2x2 3x2 4x2}
      - {series: 'process_start_time_seconds{job="coverstream", instance="b"}', values: 1x5 2x5}
    alert_rule_test:
      - alertname: CoverstreamRestarting
        eval_time: 10m
        exp_alerts:
          - exp_labels: {job: coverstream, instance: a, severity: critical}
            exp_annotations: {summary: a keeps restarting.}

  - name: a stuck restore alerts and a long one does not
    interval: 1m
    input_series:
      - {series: 'coverstream_state{job="coverstream", instance="a", state="running"}', values: 0x40}
      - {series: 'coverstream_restore_remaining_records{job="coverstream", instance="a"}', values: 500x40}
      - {series: 'coverstream_state{job="coverstream", instance="b", state="running"}', values: 0x40}
      - {series: 'coverstream_restore_remaining_records{job="coverstream", instance="b"}', values: 9000-100x40}
    alert_rule_test:
      - {alertname: CoverstreamNotRunning, eval_time: 5m, exp_alerts: []}
      - alertname: CoverstreamNotRunning
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: coverstream, instance: a, state: running, severity: critical}
            exp_annotations: {summary: a neither runs nor restores.}

  - name: a blocked stream thread alerts and an idle restore consumer does not
    interval: 1m
    input_series:
      - {series: 'kafka_consumer_last_poll_seconds_ago{job="coverstream", instance="a", client_id="StreamThread-1-consumer"}', values: 0 0 60 120}
      - {series: 'kafka_consumer_last_poll_seconds_ago{job="coverstream", instance="b", client_id="StateUpdater-1-restore-consumer"}', values: 60+60x3}
    alert_rule_test:
      - {alertname: CoverstreamStalled, eval_time: 1m, exp_alerts: []}
      - alertname: CoverstreamStalled
        eval_time: 3m
        exp_alerts:
          - exp_labels: {job: coverstream, instance: a, severity: critical}
            exp_annotations: {summary: A stream thread of a has stopped reading.}

  - name: growing lag alerts and a shrinking backlog does not
    interval: 1m
    input_series:
      - {series: 'coverstream_lag_records{job="coverstream", instance="a"}', values: 200000+1000x30}
      - {series: 'coverstream_lag_records{job="coverstream", instance="b"}', values: 900000-1000x30}
    alert_rule_test:
      - {alertname: CoverstreamFallingBehind, eval_time: 10m, exp_alerts: []}
      - alertname: CoverstreamFallingBehind
        eval_time: 25m
        exp_alerts:
          - exp_labels: {job: coverstream, instance: a, severity: warning}
            exp_annotations: {summary: a is far behind and not catching up.}

  - name: a new dead letter alerts for a while
    interval: 1m
    input_series:
      - {series: 'coverstream_dead_letters_total{job="coverstream", instance="a", reason="unknown-node"}', values: 0x4 1x30}
      - {series: 'coverstream_dead_letters_total{job="coverstream", instance="a", reason="not-avro"}', values: 7x35}
    alert_rule_test:
      - alertname: CoverstreamDeadLetters
        eval_time: 6m
        exp_alerts:
          - exp_labels: {job: coverstream, reason: unknown-node, severity: warning}
            exp_annotations: {summary: Records were refused as unknown-node.}
      - {alertname: CoverstreamDeadLetters, eval_time: 30m, exp_alerts: []}

  - name: edges that keep waiting alert and a brief wait does not
    interval: 1m
    input_series:
      - {series: 'coverstream_waiting_edges{job="coverstream", instance="a"}', values: 0 9 9 0 0 9x10}
    alert_rule_test:
      - {alertname: CoverstreamEdgesWaiting, eval_time: 2m, exp_alerts: []}
      - alertname: CoverstreamEdgesWaiting
        eval_time: 9m
        exp_alerts:
          - exp_labels: {job: coverstream, severity: warning}
            exp_annotations: {summary: Edges wait for a hypergraph that is not defined.}

  - name: covers stop while edges flow
    interval: 1m
    input_series:
      - {series: 'coverstream_edges_total{job="coverstream", instance="a"}', values: 0+1000x150}
      - {series: 'coverstream_covers_total{job="coverstream", instance="a"}', values: 0+1x59 60x90}
    alert_rule_test:
      - {alertname: CoverstreamNoCovers, eval_time: 60m, exp_alerts: []}
      - alertname: CoverstreamNoCovers
        eval_time: 145m
        exp_alerts:
          - exp_labels: {job: coverstream, severity: info}
            exp_annotations: {summary: Edges flow and no cover has completed for an hour.}

  - name: a partition that stays stalled alerts
    interval: 1m
    input_series:
      - {series: 'coverstream_stalled_partitions{job="coverstream", instance="a"}', values: 0 1x9}
      - {series: 'coverstream_stalled_partitions{job="coverstream", instance="b"}', values: 0 1 0x8}
    alert_rule_test:
      - alertname: CoverstreamPartitionStalled
        eval_time: 5m
        exp_alerts:
          - exp_labels: {job: coverstream, instance: a, severity: critical}
            exp_annotations: {summary: A partition of a keeps losing its transaction.}

  - name: lost input alerts for an hour, also when it is found before the first scrape
    interval: 1m
    input_series:
      - {series: 'coverstream_dead_letters_total{job="coverstream", instance="a", reason="input-lost"}', values: 1x90}
    alert_rule_test:
      - alertname: CoverstreamInputLost
        eval_time: 5m
        exp_alerts:
          - exp_labels: {job: coverstream, instance: a, reason: input-lost, severity: critical}
            exp_annotations: {summary: "Some input was gone before the job read it: input-lost."}
      - {alertname: CoverstreamInputLost, eval_time: 80m, exp_alerts: []}

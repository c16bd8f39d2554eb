# Scrapes each pod of deploy/kubernetes in the namespace coverstream. The alerts expect this job name.
rule_files:
  - alerts.yml
scrape_configs:
  - job_name: coverstream
    scrape_interval: 15s
    metrics_path: /metrics
    authorization:
      credentials_file: /etc/prometheus/secrets/coverstream/COVERSTREAM_HTTP_TOKEN
    dns_sd_configs:
      - names: [_http._tcp.coverstream-pods.coverstream.svc.cluster.local]
  # Finds no targets unless deploy/kubernetes/bridge is applied.
  - job_name: coverstream-bridge
    scrape_interval: 15s
    metrics_path: /metrics
    authorization:
      credentials_file: /etc/prometheus/secrets/coverstream/COVERSTREAM_HTTP_TOKEN
    dns_sd_configs:
      - names: [_http._tcp.coverstream-bridge.coverstream.svc.cluster.local]

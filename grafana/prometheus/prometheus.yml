global:
  scrape_interval: 1s
  evaluation_interval: 5s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: duedisk
    static_configs:
      # One target a daemon; the dashboard's selector lists them.
      - targets: ["daemon:7422"]

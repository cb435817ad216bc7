apiVersion: 1
datasources:
  - name: Prometheus
    # The dashboard names this uid.
    uid: duedisk-prometheus
    type: prometheus
    access: proxy
    url: $PROMETHEUS_URL
    isDefault: true
    jsonData:
      # Otherwise Grafana assumes 15 s scrapes, and every rate is over a minute.
      timeInterval: 1s

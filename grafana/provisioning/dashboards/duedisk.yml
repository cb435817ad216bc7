apiVersion: 1
providers:
  - name: duedisk
    type: file
    options:
      path: /etc/grafana/dashboards

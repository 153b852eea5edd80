apiVersion: 1
providers:
  - name: mnafwd
    type: file
    options: {path: /etc/grafana/dashboards}

apiVersion: 1
datasources:
  - name: Prometheus
    uid: prometheus
    type: prometheus
    access: proxy
    url: http://172.29.64.21:9090
    isDefault: true
    jsonData: {timeInterval: 2s}

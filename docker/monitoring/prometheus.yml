global:
  scrape_interval: 2s

scrape_configs:
  - job_name: mnafwd
    static_configs:
      - {targets: ["172.29.64.11:9464"], labels: {instance: pe1}}
      - {targets: ["172.29.64.12:9464"], labels: {instance: p2}}
      - {targets: ["172.29.64.13:9464"], labels: {instance: pe3}}
      - {targets: ["172.29.64.14:9464"], labels: {instance: legacy}}

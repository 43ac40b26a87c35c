apiVersion: 1
providers:
  - name: kinestream
    type: file
    options:
      path: /var/lib/grafana/dashboards

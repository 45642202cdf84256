"""The three dashboards, built with Grafana's Foundation SDK."""

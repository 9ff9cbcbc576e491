apis:
  holdfast:
    root: ../docs/openapi.yaml
telemetry: off
extends: [recommended-strict]
rules:
  # Marketplaces already call these paths. API Gateway prefers a literal segment to a variable.
  no-ambiguous-paths: off
  # Some routes, such as /health, refuse nobody.
  operation-4xx-response: off
  info-license: off

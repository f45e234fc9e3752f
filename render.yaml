# No plans are named, so Render takes its default paid ones. Its free database expires, and every
# link with it.
services:
  - type: web
    name: fracbreak
    runtime: docker
    healthCheckPath: /healthz
    envVars:
      - key: DATABASE_URL
        fromDatabase:
          name: fracbreak-store
          property: connectionString
      - key: FRACBREAK_PROXIES
        value: "1"

databases:
  - name: fracbreak-store
    ipAllowList: []

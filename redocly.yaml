extends: [recommended-strict]
telemetry: off
rules:
  # A tag's name says it all, and the default server really is on localhost.
  tag-description: off
  no-server-example.com: off
  # Nest wraps a reference in an `allOf` of one, and a batch's results differ by what they lack.
  no-illogical-composition-keywords: off

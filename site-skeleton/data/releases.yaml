- version: 1.1.0
  summary: Adds a guide.
- version: 1.0.0
  summary: The first release.

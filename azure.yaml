name: moodwire
requiredVersions:
  azd: ">= 1.23.12"
services:
  app:
    project: .
    language: ts
    host: function
    # `npm run build` puts the bundle here, and nothing else is uploaded.
    dist: dist/package
    remoteBuild: false

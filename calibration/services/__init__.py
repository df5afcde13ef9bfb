"""The register's use cases. Admin, API, commands and jobs all go through these."""

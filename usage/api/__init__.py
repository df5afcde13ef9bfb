"""Routes under `/api/v1/`. They are thin: each calls a service."""

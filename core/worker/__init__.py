"""The machinery that runs jobs. Apps use it through `core.services.jobs`."""

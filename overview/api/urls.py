"""Each module of this package lists its own `routes`, and `urlpatterns` for plain views."""

from core.discovery import declared

routes = declared("overview.api", "routes")
urlpatterns = declared("overview.api", "urlpatterns")

"""Each module of this package lists its own `routes`, and `urlpatterns` for plain views."""

from core.discovery import declared

routes = declared("methods.api", "routes")
urlpatterns = declared("methods.api", "urlpatterns")

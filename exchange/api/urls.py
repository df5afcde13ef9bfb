"""Each module of this package lists its own `routes`, and `urlpatterns` for plain views."""

from core.discovery import declared

routes = declared("exchange.api", "routes")
urlpatterns = declared("exchange.api", "urlpatterns")

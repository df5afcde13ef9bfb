"""Risks of conformance decisions, and the guard bands that control them (JCGM 106)."""

"""The published data that ship for `taratura validate`, for tests that look further into the same answers."""

from decisions.services.validation.worked_examples import examples_of


def request_of(kind, name, *, without=()):
    [request] = [example.request for example in examples_of(kind) if example.name == name]
    return {key: value for key, value in request.items() if key not in without}

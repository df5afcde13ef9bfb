"""PTB's Digital Calibration Certificate: read from schema 2.x and 3.x, and written as 3.3.0."""

from formats.dcc.columns import ROLES
from formats.dcc.document import embedded_dcc
from formats.dcc.reader import read_dcc
from formats.dcc.records import Dcc, DccPoint
from formats.dcc.writer import write_dcc

__all__ = ["ROLES", "Dcc", "DccPoint", "embedded_dcc", "read_dcc", "write_dcc"]

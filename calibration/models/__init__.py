from calibration.models.device_models import DeviceModel, DiagramVersion
from calibration.models.instruments import Instrument, Location, Placement, Status, StatusEntry
from calibration.models.lab import Capability, LabSettings
from calibration.models.procedures import Procedure
from calibration.models.rules import DecisionRule
from calibration.models.work_orders import OrderCause, WorkOrder
from core.discovery import import_modules

__all__ = [
    "Capability",
    "DecisionRule",
    "DeviceModel",
    "DiagramVersion",
    "Instrument",
    "LabSettings",
    "Location",
    "OrderCause",
    "Placement",
    "Procedure",
    "Status",
    "StatusEntry",
    "WorkOrder",
]

import_modules(__name__)

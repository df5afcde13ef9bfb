from core.discovery import import_modules
from traceability.models.certificates import Annulment, Certificate, CertificateLink, Holding, Withdrawal
from traceability.models.laboratories import Laboratory

__all__ = ["Annulment", "Certificate", "CertificateLink", "Holding", "Laboratory", "Withdrawal"]

import_modules(__name__)

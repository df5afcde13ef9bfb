"""PDF/A-3 documents: certificates, labels and reports."""

from formats.pdf.certificate import render_certificate
from formats.pdf.labels import LAYOUTS, Label, render_labels
from formats.pdf.report import Section, Table, render_report

__all__ = ["LAYOUTS", "Label", "Section", "Table", "render_certificate", "render_labels", "render_report"]

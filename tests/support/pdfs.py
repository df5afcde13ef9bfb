"""Reading a PDF back with poppler."""

import shutil
import subprocess

import pytest


def poppler(program, pdf, *arguments):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    return subprocess.run([program, *arguments], input=pdf, capture_output=True, check=True).stdout


def pages(pdf):
    text = poppler("pdftotext", pdf, "-layout", "-enc", "UTF-8", "-", "-").decode()
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]

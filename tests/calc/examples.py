from standrig.base import tomlfile
from standrig.report.sheets.catalogue import CALCULATIONS


def example(name, **changes):
    calculation = CALCULATIONS[name]
    return tomlfile.parse(calculation.inputs, calculation.example, name).replace(**changes)


def codes(outcome):
    return {finding.code for finding in outcome.findings}

"""What the user chose last time. Losing it loses no record, so a damaged file is only logged."""

import logging

from standrig.base import tomlfile
from standrig.base.errors import InputError
from standrig.base.language import Language
from standrig.base.model import Model
from standrig.base.places import data_folder
from standrig.base.units import find_unit, set_display_unit


class Preferences(Model):
    language: Language | None = None
    """None follows the system."""
    pressure_unit: str = "kPa"
    flow_unit: str = "m3/h"
    mass_flow_unit: str = "kg/h"
    person: str = ""
    stand: str = ""
    folder: str = ""
    server: tuple[str, str, str] | None = None
    """Host, database and user; never the password."""

    @classmethod
    def load(cls) -> "Preferences":
        path = data_folder() / "preferences.toml"
        try:
            return tomlfile.load(cls, path) if path.exists() else cls()
        except InputError as error:
            logging.getLogger(__name__).warning("%s", error)
            return cls()

    def save(self) -> None:
        tomlfile.save(self, data_folder() / "preferences.toml")

    def apply_units(self) -> None:
        for symbol in (self.pressure_unit, self.flow_unit, self.mass_flow_unit):
            if chosen := find_unit(symbol):
                set_display_unit(chosen)

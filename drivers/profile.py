"""What every device profile has, and finding one by name."""

from typing import Literal, TypeVar

from pydantic import Field

from standrig.base import tomlfile
from standrig.base.errors import InputError
from standrig.base.language import Language, current_language
from standrig.base.model import FROM_FILE, Model
from standrig.base.places import find_file, named_files
from standrig.base.text import Text
from standrig.base.validation import validate
from standrig.stand.instrument import DeviceSpec


class Profile(Model):
    format: Literal[1]
    driver: str
    title: str
    unverified: dict[Language, tuple[str, ...]] = Field(default_factory=dict)
    """The facts that must be confirmed at commissioning, in each language."""

    def doubts(self) -> tuple[Text, ...]:
        lines = self.unverified.get(current_language()) or next(iter(self.unverified.values()), ())
        return tuple(Text("{text}", text=line) for line in lines)


P = TypeVar("P", bound=Profile)


def load_profile(model: type[P], driver: str, device: DeviceSpec) -> P:
    path = find_file("profiles", device.profile)
    table = tomlfile.parse_table(tomlfile.read_text(path), str(path))
    if table.get("driver") != driver:
        raise InputError(
            Text("the profile “{name}” is not for the driver “{driver}”", name=device.profile, driver=driver)
        )
    return validate(model, table | dict(device.options), device.profile, FROM_FILE)


def profiles_of(driver: str) -> list[str]:
    files = named_files("profiles").items()
    return sorted(
        n for n, path in files if tomlfile.parse_table(tomlfile.read_text(path), n).get("driver") == driver
    )


def no_such_channel(device: DeviceSpec, channel: str, known: list[str]) -> InputError:
    return InputError(
        Text(
            "“{profile}” has no channel “{channel}”; it has {known}",
            profile=device.profile,
            channel=channel,
            known=known,
        )
    )

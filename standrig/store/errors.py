"""What can go wrong with the archive itself."""

from standrig.base.errors import StandrigError


class StorageError(StandrigError):
    """The database is locked, full or out of reach. The call that failed may be repeated."""


class DamageError(StandrigError):
    """A record does not match its hash."""

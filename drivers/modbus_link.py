"""One Modbus line: requests out, and only their own replies back."""

import logging
from collections.abc import Callable, Sequence
from typing import Any, Literal, Self

from pydantic import Field, model_validator
from pymodbus import FramerType
from pymodbus.client import ModbusSerialClient, ModbusTcpClient
from pymodbus.exceptions import ConnectionException, ModbusIOException

from standrig.base.language import N_
from standrig.base.model import Duration, Model
from standrig.base.quality import Quality
from standrig.base.text import Text
from standrig.stand.sensorspec import wrong_key

from .backoff import Fault
from .modbus_profile import Request

# Every failure is recorded as a bad sample; pymodbus would log each again with a dump of the frames.
logging.getLogger("pymodbus").setLevel(logging.CRITICAL)


class ModbusSettings(Model):
    transport: Literal["tcp", "rtu", "rtu-over-tcp"] = Field("tcp", title=N_("Transport"))
    host: str | None = Field(None, min_length=1, title=N_("IP address"))
    port: int = Field(502, ge=1, le=65535, title=N_("TCP port"))
    serial_port: str | None = Field(None, min_length=1, title=N_("Serial port"))
    baud: int = Field(9600, ge=300, title=N_("Baud rate"))
    parity: Literal["none", "even", "odd"] = Field("none", title=N_("Parity"))
    stop_bits: Literal[1, 2] = Field(1, title=N_("Stop bits"))
    echo: bool = Field(False, title=N_("The adapter echoes each request"))
    timeout: Duration = Field(0.5, ge=0.01, le=10, title=N_("Time to wait for a reply"))

    @model_validator(mode="after")
    def _has_its_address(self) -> Self:
        key = "serial_port" if self.transport == "rtu" else "host"
        if getattr(self, key) is None:
            raise wrong_key(key, Text("a value is required"))
        return self


class Refusal(Fault):
    """The device answered in good order, with an exception code."""


class ModbusLink:
    def __init__(self, settings: ModbusSettings) -> None:
        self.numbers_replies = settings.transport == "tcp"
        """RTU does not, so there a late reply can pass for the next one."""
        self._serial = settings.transport == "rtu"
        # No retries: pymodbus would send a write twice, and take the first try's late reply for the second's.
        self._client: ModbusSerialClient | ModbusTcpClient
        if self._serial:
            self._client = ModbusSerialClient(
                settings.serial_port or "",
                baudrate=settings.baud,
                parity=settings.parity[0].upper(),
                stopbits=settings.stop_bits,
                handle_local_echo=settings.echo,
                timeout=settings.timeout,
                retries=0,
            )
        else:
            framer = FramerType.SOCKET if self.numbers_replies else FramerType.RTU
            self._client = ModbusTcpClient(
                settings.host or "", port=settings.port, framer=framer, timeout=settings.timeout, retries=0
            )

    def read(self, address: int, request: Request) -> list[int]:
        call = (
            self._client.read_holding_registers
            if request.function == 3
            else self._client.read_input_registers
        )
        reply = self._exchange(
            lambda: call(request.start, count=request.size, device_id=address), request.function
        )
        if len(reply.registers) != request.size:
            raise self._spoiled(Quality.BAD_REPLY, "wrong length")
        return list(reply.registers)

    def write(self, address: int, function: int, start: int, words: Sequence[int]) -> None:
        client = self._client
        if function == 6 and len(words) == 1:
            reply = self._exchange(lambda: client.write_register(start, words[0], device_id=address), 6)
        else:
            reply = self._exchange(lambda: client.write_registers(start, list(words), device_id=address), 16)
        if reply.address != start:
            raise self._spoiled(Quality.BAD_REPLY, "wrong address")

    def discard_input(self) -> None:
        """A serial port does this whenever it sends."""
        if not self._serial:
            self.close()

    def close(self) -> None:
        self._client.close()  # type: ignore[no-untyped-call]

    def _exchange(self, send: Callable[[], Any], function: int) -> Any:
        try:
            reply = send()
        except (ConnectionException, OSError) as error:
            raise self._spoiled(Quality.LINK_DOWN, type(error).__name__) from None
        except ModbusIOException:
            raise self._spoiled(Quality.TIMEOUT, "") from None
        except (
            Exception
        ) as error:  # A garbled frame can fail anywhere in pymodbus, and a lost port in termios.
            self.close()
            raise Fault(Quality.BAD_REPLY, type(error).__name__) from None
        if reply.function_code & 0x7F != function:
            raise self._spoiled(Quality.BAD_REPLY, "wrong function")
        if reply.isError():
            raise Refusal(Quality.DEVICE_FAULT, f"exception {reply.exception_code}")
        return reply

    def _spoiled(self, quality: Quality, detail: str) -> Fault:
        # Only closing empties a socket, and shows whether its peer is still there.
        if not self._serial or quality == Quality.LINK_DOWN:
            self.close()
        return Fault(quality, detail)

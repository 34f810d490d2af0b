"""Displays for exported Python that print what they send, as a script."""

import importlib
import sys
import time
import types


class LcdApi:
    """Stands in for MicroPython's lcd_api.LcdApi."""

    def __init__(self, chip: int) -> None:
        self.chip = chip

    def hal_write_command(self, value: int) -> None:
        print(f"chip {self.chip}\ncmd {value}")

    def hal_write_data(self, value: int) -> None:
        print(f"chip {self.chip}\ndata {value}")

    def clear(self) -> None:
        self.hal_write_command(0x01)
        self.hal_write_command(0x02)

    def custom_char(self, location: int, charmap: bytes) -> None:
        self.hal_write_command(0x40 | (location & 7) << 3)
        for row in range(8):
            self.hal_write_data(charmap[row])
        self.hal_write_command(0x80)


class SMBus:
    """A PCF8574 backpack: each fall of E is a strobe. Bus 1 is chip 1, and bus 2 is chip 2."""

    def __init__(self, port: int) -> None:
        self.chip = port
        self.levels = 0

    def write_byte(self, _address: int, levels: int) -> None:
        if self.levels & ~levels & 0x04:
            print(f"chip {self.chip}\nnibble {self.levels >> 4}{' data' if self.levels & 0x01 else ''}")
        self.levels = levels


def rplcd(chip: int, **size: int) -> object:
    """The real RPLCD, on a recording bus."""
    smbus = types.ModuleType("smbus")
    smbus.__dict__["SMBus"] = SMBus
    sys.modules["smbus"] = smbus
    time.__dict__["sleep"] = lambda seconds: print(f"wait {round(seconds * 1e6)}us")
    lcd: object = importlib.import_module("RPLCD.i2c").CharLCD("PCF8574", 0x27, port=chip, **size)
    return lcd

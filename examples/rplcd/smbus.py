"""Stands in for `smbus`, and sends each byte to `lcdlab listen --protocol pcf8574`."""

import os
import socket


class SMBus:
    def __init__(self, bus: int) -> None:
        port = int(os.environ.get("LCDLAB_PORT", "4478"))
        self.link = socket.create_connection(("127.0.0.1", port))

    def write_byte(self, address: int, value: int) -> None:
        self.link.sendall(bytes([value]))

"""The former home of StyledRow."""

from .screen import StyledRow

__all__ = ["StyledRow"]

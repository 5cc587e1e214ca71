"""The hull girder's sections, as the ship file gives them."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from ships.validation import Coordinate, Length, Name, Positive, Strict


class Plate(Strict):
    start: tuple[Coordinate, Coordinate] = Field(alias="from")
    end: tuple[Coordinate, Coordinate] = Field(alias="to")
    thickness: Positive
    yield_stress: Positive = Field(alias="yield")

    @model_validator(mode="after")
    def _has_length(self) -> Self:
        if math.dist(self.start, self.end) == 0:
            raise ValueError("starts and ends at the same point")
        return self


class Section(Strict):
    name: Name
    x: Coordinate
    frame_spacing: Length
    youngs_modulus: Positive = 206_000.0
    plates: Annotated[tuple[Plate, ...], Field(min_length=1)]


class Tear(Strict):
    """Structure lost from her sections."""

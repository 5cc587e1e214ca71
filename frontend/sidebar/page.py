from dataclasses import dataclass


@dataclass(frozen=True)
class Page:
    slug: str
    title: str
    keeps_case: bool = False  # links between such pages carry the condition and damage along
    nested: bool = False
    needs: str = "hull"  # the part of her ship file without which it only says what to add
    kind: str = ""  # of the runs that it shows

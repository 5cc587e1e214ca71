"""What the API's views share."""

from typing import Any

from rest_framework import serializers

LARGEST_ID = 2**63 - 1


def validated(serializer: type[serializers.Serializer], data: Any) -> dict[str, Any]:
    reader = serializer(data=data)
    reader.is_valid(raise_exception=True)
    return reader.validated_data


class Line(serializers.CharField):
    """One line of text, such as a name."""

    def __init__(self, max_length: int = 120, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)

    def to_internal_value(self, data: Any) -> str:
        return " ".join(super().to_internal_value(data).split())


class Link(serializers.Serializer):
    link = serializers.URLField(help_text="It is not shown again.")

"""A repair to Kombu's Redis transport."""

from kombu.transport import redis


class _FreeingQoS(redis.QoS):
    """Frees a message's place even when Redis cannot be told.

    Kombu keeps the place. A worker whose task ends while Redis is down then looks full and stops asking for messages,
    so it never finds that its connection has gone, and stays deaf for good.
    """

    def ack(self, delivery_tag: str) -> None:
        try:
            super().ack(delivery_tag)
        finally:
            self._quick_ack(delivery_tag)

    def reject(self, delivery_tag: str, requeue: bool = False) -> None:
        try:
            super().reject(delivery_tag, requeue)
        finally:
            self._quick_ack(delivery_tag)


def survive_lost_acknowledgements() -> None:
    redis.Channel.QoS = _FreeingQoS

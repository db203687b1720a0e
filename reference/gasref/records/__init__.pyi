from .record import Record, Result, read_record

__all__ = ["Record", "Result", "read_record"]

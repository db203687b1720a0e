"""Mends a Latin name that was partly typed in the Russian layout."""

_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТХаеорсух", "ABEKMHOPCTXaeopcyx")


def latin_look_alikes(text: str) -> str:
    """Replace each Cyrillic letter that looks like a Latin one."""
    return text.translate(_LOOK_ALIKES)

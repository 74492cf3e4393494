"""Numbers and lists as they stand in a sentence."""

from collections.abc import Sequence


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def amount(value: float, decimals: int = 3) -> str:
    if 0 < abs(value) < 1:
        return f"{value:.{decimals + 1}g}"
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


def bandwidth_text(mbit: float) -> str:
    """'10 Gbit/s', in the largest unit that leaves a figure from 1. It reads back as the same bandwidth."""
    units = ((1e6, "Tbit/s"), (1e3, "Gbit/s"), (1, "Mbit/s"), (1e-3, "kbit/s"))
    size, unit = next((entry for entry in units if abs(mbit) >= entry[0]), units[2])
    return f"{mbit / size:.12g} {unit}"


def distance(metres: float) -> str:
    if metres >= 1000:
        return f"{amount(round(metres / 1000, 1 if metres >= 10_000 else 2))} km"
    return f"{round(metres, 1 if metres < 100 else None):g} m"


def joined(items: Sequence[object], most: int = 12, word: str = "and") -> str:
    """'1, 2 and 3'."""
    texts = [str(item) for item in items[:most]]
    if len(items) > most:
        texts.append(f"{len(items) - most:,} more")
    return f" {word} ".join(filter(None, (", ".join(texts[:-1]), *texts[-1:])))


def named(noun: str, names: Sequence[str], word: str = "and") -> str:
    """ "links 'L1' and 'L2'"."""
    return f"{noun}{'s' if len(names) > 1 else ''} " + joined([f"'{name}'" for name in names], word=word)

"""Connected components, without networkx, which is slow to import."""

from collections.abc import Iterable, Sequence


def meeting_groups(item_lists: Sequence[Iterable[int]]) -> list[list[int]]:
    """The lists' indices, grouped by chains of common items."""
    groups = [[index] for index in range(len(item_lists))]
    first_user: dict[int, int] = {}
    for index, items in enumerate(item_lists):
        for item in items:
            large, small = groups[first_user.setdefault(item, index)], groups[index]
            if large is not small:
                large, small = (large, small) if len(large) >= len(small) else (small, large)
                large += small
                for member in small:
                    groups[member] = large
    return [group for index, group in enumerate(groups) if group[0] == index]

"""The cores and the memory that this process may use: the machine's, or a container's quota."""

import os
from collections.abc import Iterator
from contextlib import suppress
from math import ceil
from pathlib import Path, PurePosixPath

_ROOT = Path("/")
_USUAL_MEMORY = 8 * 10**9


def usable_cores(root: Path = _ROOT) -> int:
    """Return the cores that this process may run on, or fewer if its share of their time is."""
    found = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()]
    for group in _control_groups(root, "cpu"):
        match _numbers(group, "cpu.max") or _numbers(
            group, "cpu.cfs_quota_us", "cpu.cfs_period_us"
        ):
            case [quota, period]:
                found.append(ceil(quota / period))
    return min(filter(None, found), default=1)


def usable_memory(root: Path = _ROOT) -> int:
    """Return the bytes of the machine's memory, or of the quota if that is less."""
    try:
        found = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    except (AttributeError, ValueError, OSError):
        found = [_USUAL_MEMORY]
    for group in _control_groups(root, "memory"):
        for name in ("memory.max", "memory.high", "memory.limit_in_bytes"):
            found += _numbers(group, name)
    return min(found)


def _control_groups(root: Path, controller: str) -> Iterator[Path]:
    """Yield the folders of this process's Linux control groups, in versions 2 and 1.

    The quotas of the groups above bind too, and a container may see its own as the topmost.
    """
    mount = root / "sys/fs/cgroup"
    yield from (mount, mount / controller)
    with suppress(OSError, ValueError):
        for line in (root / "proc/self/cgroup").read_text("utf-8").splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                top = mount / controller if controllers else mount
                own = PurePosixPath(path.lstrip("/"))
                yield from (top / group for group in (own, *own.parents))


def _numbers(group: Path, *names: str) -> list[int]:
    """Return the positive numbers in these files, or none if one is missing or sets no limit."""
    try:
        found = [int(x) for name in names for x in (group / name).read_text("ascii").split()]
    except (OSError, ValueError):
        return []
    return found if all(x > 0 for x in found) else []

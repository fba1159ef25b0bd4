"""A container's quota counts, in both versions of Linux's control groups."""

import os

import pytest

from matchproof.engine import machine

GB = 10**9
QUOTAS = {
    "version 2": ("0::/", {"memory.max": GB, "cpu.max": "250000 100000"}),
    "a group above": (
        "0::/pods/mine",
        {
            "pods/memory.max": GB,
            "pods/cpu.max": "300000 100000",
            "pods/mine/memory.max": "max",
            "pods/mine/cpu.max": "max 100000",
        },
    ),
    "version 1": (
        "4:memory:/job\n2:cpu,cpuacct:/job",
        {
            "memory/memory.limit_in_bytes": 2**63 - 4096,
            "memory/job/memory.limit_in_bytes": GB,
            "cpu/cpu.cfs_quota_us": -1,
            "cpu/cpu.cfs_period_us": 100_000,
            "cpu/job/cpu.cfs_quota_us": 300_000,
            "cpu/job/cpu.cfs_period_us": 100_000,
        },
    ),
    "its own group seen as the top": (
        "4:memory:/docker/1f\n2:cpu:/docker/1f",
        {
            "memory/memory.limit_in_bytes": GB,
            "cpu/cpu.cfs_quota_us": 30_000,
            "cpu/cpu.cfs_period_us": 10_000,
        },
    ),
}


@pytest.fixture(autouse=True)
def large_host(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(os, "sysconf", {"SC_PHYS_PAGES": 256 * 10**6, "SC_PAGE_SIZE": 1_000}.get)


def limits_under(root, membership, files):
    named = {f"sys/fs/cgroup/{name}": content for name, content in files.items()}
    for name, content in (named | {"proc/self/cgroup": membership}).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"{content}\n")
    return machine.usable_cores(root), machine.usable_memory(root)


@pytest.mark.parametrize("case", QUOTAS)
def test_a_quota_is_the_limit(case, tmp_path):
    assert limits_under(tmp_path, *QUOTAS[case]) == (3, GB)


def test_without_a_quota_the_machine_is_the_limit(tmp_path):
    assert (machine.usable_cores(tmp_path), machine.usable_memory(tmp_path)) == (64, 256 * GB)
    unlimited = {"memory.max": "max", "memory.high": 10**15, "cpu.max": "max 100000"}
    assert limits_under(tmp_path, "not what Linux writes", unlimited) == (64, 256 * GB)

"""Tunes the C library's memory allocator for a short calculation on large arrays."""

import ctypes
import platform

M_TRIM_THRESHOLD, M_MMAP_MAX, M_ARENA_MAX = -1, -4, -8  # see mallopt(3)
MOST_KEPT_BYTES = 2**30


def keep_freed_memory() -> None:
    """glibc gives each freed array back to the system, which must then clear its pages for the next one.

    A server or a worker should not call this, because it would hold its peak of memory for ever.
    """
    if platform.libc_ver()[0] == "glibc":
        libc = ctypes.CDLL(None)
        libc.mallopt(M_MMAP_MAX, 0)
        libc.mallopt(M_ARENA_MAX, 1)
        libc.mallopt(M_TRIM_THRESHOLD, MOST_KEPT_BYTES)

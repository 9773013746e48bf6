import time

_PATIENCE_SECONDS = 120


def until(find):
    """Poll until `find` returns something. The patience only keeps a failure from hanging."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not (found := find()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.1)
    return found

"""The entry point of `flowshop` and of `python -m flowshop_cli`."""

import os
import sys


def main() -> None:
    # BLAS threads that nothing here needs would slow the start and count as a run's CPU time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # With lxml, which it takes if it finds it, openpyxl does not raise OSError for a full disk.
    os.environ.setdefault("OPENPYXL_LXML", "False")
    try:
        from flowshop_cli.cli.app import run

        run()
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()

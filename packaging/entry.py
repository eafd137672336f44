"""The bundle's main script."""

import sys

from supplier_desk.cli import main

if __name__ == "__main__":
    sys.exit(main())

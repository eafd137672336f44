"""The bundle's main script."""

from supplier_desk.cli import run

if __name__ == "__main__":
    run()

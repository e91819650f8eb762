import sys

from spa01_tui.main import main

if __name__ == "__main__":
    sys.exit(main())

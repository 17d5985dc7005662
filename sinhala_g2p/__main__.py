import sys

from sinhala_g2p.cli import main

if __name__ == "__main__":
    sys.exit(main())

import os
import sys

# Elsewhere, only the desktop's own platform knows the fonts.
if sys.platform.startswith("linux"):
    os.environ["QT_QPA_PLATFORM"] = "offscreen"

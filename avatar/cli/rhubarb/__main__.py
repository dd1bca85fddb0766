"""`python -m avatar.cli.rhubarb`"""

import sys

from . import main

sys.exit(main())

"""Makes Python collect garbage rarely, in the tests and in each process that they start.

Loading Django makes many objects and few cycles. Searching them takes a third of a command's time.
"""

import atexit
import gc

gc.set_threshold(100_000)
atexit.register(gc.freeze)

"""The inner loops of training."""

include "learning/aligner.pxi"
include "learning/crf.pxi"

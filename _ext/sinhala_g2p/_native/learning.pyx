"""The inner loops of training."""

include "learning/aligner.pyx"
include "learning/crf.pyx"

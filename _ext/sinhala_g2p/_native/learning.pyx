"""The inner loops of training: aligning letters with phonemes, and fitting a CRF's weights."""

include "learning/numpy_arrays.pxi"
include "learning/aligner.pxi"
include "learning/crf.pxi"

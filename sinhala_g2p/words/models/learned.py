from sinhala_g2p.words.models.readings import merge_readings as merge_readings  # moved

description: Activities as sequences of shared, named HMM states with Gaussian mixtures (Liu, Hartmann, Schultz)
front_end:
  type: hamming
scorer:
  type: units
decoder:
  type: forward
  emission_scale: 0.15
transitions:
  type: belief
